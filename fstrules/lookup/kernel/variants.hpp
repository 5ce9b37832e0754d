// The factor of `--relax`: what people type may stand for other letters, at a cost.
//
// It has one state, so it is not stored. It turns the input straight into a lattice of spellings:
// with the variant o -> õ, the input "oo" becomes oo, oõ, õo and õõ.
#pragma once

#include "lattice.hpp"

namespace fstrules {

class Variants {
public:
    // If `typed` is empty, `meant` is a mark that may be missing after any letter.
    void add(const std::vector<Token>& typed, const std::vector<Token>& meant) {
        if (meant.empty()) return;
        Variant variant;
        for (Token token : typed) variant.typed.push_back(token.written);
        for (Token token : meant) variant.meant.push_back(token.written);
        (typed.empty() ? marks_ : by_first_[typed[0].written]).push_back(std::move(variant));
    }

    void spell(const std::vector<Token>& input, Cost cost, Lattice& lattice) const {
        lattice.clear(false);
        // For each place in the input: the way into all spellings of the rest.
        std::vector<Entry> rests(input.size() + 1, {0, Lattice::END});
        std::vector<Edge> edges;
        auto offer = [&](const Variant& variant, Entry rest) {
            for (size_t at = variant.meant.size() - 1; at; --at)
                rest.node = lattice.before(rest.node, variant.meant[at]);
            edges.push_back({cost + rest.cost, rest.node, variant.meant[0]});
        };
        for (size_t place = input.size(); place--;) {
            // The rest as it is, or behind one missing mark, or two.
            std::vector<Entry> followers{rests[place + 1]};
            while (!marks_.empty() && followers.size() <= MOST_MISSING_MARKS) {
                edges.clear();
                for (const Variant& mark : marks_) offer(mark, followers.back());
                followers.push_back(lattice.add_node(edges.data(), edges.data() + edges.size()));
            }
            edges.clear();
            for (Entry rest : followers)
                edges.push_back({rest.cost, rest.node, input[place].written});
            if (auto found = by_first_.find(input[place].written); found != by_first_.end())
                for (const Variant& variant : found->second)
                    if (is_typed_at(variant, input, place))
                        offer(variant, rests[place + variant.typed.size()]);
            rests[place] = lattice.add_node(edges.data(), edges.data() + edges.size());
        }
        lattice.root = rests[0];
    }

private:
    // Hebrew and Arabic write a vowel and a doubling on one letter.
    static constexpr size_t MOST_MISSING_MARKS = 2;

    struct Variant {
        std::vector<Label> typed, meant;
    };

    static bool is_typed_at(const Variant& variant, const std::vector<Token>& input, size_t place) {
        if (variant.typed.size() > input.size() - place) return false;
        for (Label label : variant.typed)
            if (input[place++].written != label) return false;
        return true;
    }

    std::unordered_map<Label, std::vector<Variant>> by_first_;
    std::vector<Variant> marks_;
};

}  // namespace fstrules
