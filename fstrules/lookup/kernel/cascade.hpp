// Takes an input through the factors of a part: each group of them in turn rewrites a lattice.
#pragma once

#include <list>

#include "composer.hpp"
#include "mirror.hpp"
#include "rewriter.hpp"

namespace fstrules {

// Neighbouring factors that read in one direction and are searched as their `Product`; or else
// one factor, which `Composer` reads where it lies.
struct Group {
    std::vector<Factor> factors;
    bool is_product;
};

class Cascade {
public:
    Cascade(const Symbols& symbols, size_t most_groups)
        : symbols_(symbols), composer_(symbols), lattices_(most_groups + 1) {}

    // Forgets the last input. The caller spells the next one into the lattice that is returned.
    Lattice& start() {
        applied_.clear();
        return lattices_[0];
    }

    // Whether the groups have any output. If so, it is in `outputs`.
    bool apply(const std::vector<Group>& groups, Lattice& outputs) {
        size_t done = 0;
        // Parts often start alike, and then the lattices of the previous one still hold.
        while (done < std::min(applied_.size(), groups.size()) &&
               applied_[done]->factors == groups[done].factors)
            ++done;
        applied_.resize(done);
        for (; done < groups.size() && !lattices_[done].empty(); ++done) {
            apply(groups[done], lattices_[done], lattices_[done + 1]);
            applied_.push_back(&groups[done]);
        }
        if (!done || lattices_[done].empty()) return false;
        std::swap(lattices_[done], outputs);
        applied_.pop_back();
        return true;
    }

private:
    struct Shared {
        const Group* group;
        Product product;
        bool is_unfit = false;
    };

    void apply(const Group& group, const Lattice& input, Lattice& output) {
        for (const Factor& factor : group.factors)
            if (factor.start == NONE) return output.clear(factor.backwards);
        const Lattice* facing = &input;
        if (input.backwards != group.factors[0].backwards) facing = &mirror_.of(input);
        if (Shared* shared = group.is_product ? &product_of(group) : nullptr) try {
                Product& product = shared->product;
                product.tidy();
                if (!shared->is_unfit)
                    return rewriter_.rewrite(*facing, product, product.start(group.factors),
                                             output);
            } catch (Unfit) {
                shared->is_unfit = true;
            }
        for (const Factor& factor : group.factors) {
            composer_.compose(*facing, factor, output);
            if (&factor == &group.factors.back() || output.empty()) return;
            std::swap(output, between_);
            facing = &between_;
        }
    }

    Shared& product_of(const Group& group) {
        auto alike = [](const Factor& a, const Factor& b) { return a.reads_as(b); };
        for (Shared& shared : products_) {
            const std::vector<Factor>&ours = group.factors, &theirs = shared.group->factors;
            if (std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end(), alike))
                return shared;
        }
        products_.push_back({&group, Product(symbols_, group.factors)});
        return products_.back();
    }

    const Symbols& symbols_;
    Composer composer_;
    Rewriter rewriter_;
    Mirror mirror_;
    std::list<Shared> products_;
    // The input, and what it became after each group of `applied_`.
    std::vector<Lattice> lattices_;
    std::vector<const Group*> applied_;
    Lattice between_;
};

}  // namespace fstrules
