// Moves the bundles of arcs that several states have into hubs. hubs.py says what these are for.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <unordered_map>

#include "../lookup/kernel/sequences.hpp"

namespace fstrules {

// As `ARC` in machine.py.
struct PlainArc {
    uint32_t input, output;
    float weight;
    uint32_t target;

    bool copies() const { return input && input == output; }
};

class HubMaker {
public:
    // The arcs by their source, and where those of each state start; last, where all end.
    std::vector<PlainArc> arcs;
    std::vector<uint32_t> starts;

    HubMaker(const uint32_t* sources, const PlainArc* given, size_t count, size_t states,
             uint32_t identity)
        : arcs(count), starts(states + 1), identity_(identity) {
        for (size_t at = 0; at < count; ++at) ++starts[sources[at] + 1];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<uint32_t> free = starts;
        for (size_t at = 0; at < count; ++at) arcs[free[sources[at]]++] = given[at];
    }

    // A bundle is the copying arcs of one state with one cost, and with one target or class too.
    void share_bundles(bool by_target, bool by_class) {
        find_letter_costs();
        find_bundles(by_target, by_class);
        uint32_t states = state_count();
        std::vector<uint32_t> hub_of(contents_.size(), NONE), made, new_starts{0};
        std::vector<PlainArc> new_arcs;
        for (uint32_t state = 0; state < states; ++state) {
            for (uint32_t at = starts[state]; at < starts[state + 1]; ++at) {
                const Bundle* bundle = bundle_of_[at] == NONE ? nullptr : &bundles_[bundle_of_[at]];
                if (!bundle || !is_worth_a_hub(bundle->content)) {
                    new_arcs.push_back(arcs[at]);
                } else if (at == bundle->first_arc) {
                    uint32_t& hub = hub_of[bundle->content];
                    if (hub == NONE) {
                        hub = states + made.size();
                        made.push_back(bundle->content);
                    }
                    new_arcs.push_back({0, 0, own_cost(arcs[at]), hub});
                }
            }
            new_starts.push_back(new_arcs.size());
        }
        for (uint32_t content : made) {
            Sequence pairs = contents_[content];
            for (const uint32_t* at = pairs.begin(); at != pairs.end(); at += 2)
                new_arcs.push_back({at[0], at[0], letter_cost(at[0]), at[1]});
            new_starts.push_back(new_arcs.size());
        }
        arcs.swap(new_arcs);
        starts.swap(new_starts);
    }

private:
    // Fewer arcs than this are not worth the epsilon step into a hub.
    static constexpr size_t LEAST_HUB_ARCS = 4;
    // Costs are told apart to one decimal more than those of rules have.
    static constexpr double STEPS_PER_UNIT = 1e5;

    struct Bundle {
        uint32_t content, first_arc;
    };
    // A copying arc. Those of one state with one cost and one kind are a bundle.
    struct Copy {
        double cost;
        uint64_t kind;
        uint32_t letter, target, arc;

        bool operator<(const Copy& other) const {
            return std::tie(cost, kind, letter, target) <
                   std::tie(other.cost, other.kind, other.letter, other.target);
        }
    };

    uint32_t state_count() const { return starts.size() - 1; }
    Range<PlainArc> arcs_of(uint32_t state) const {
        return {arcs.data() + starts[state], arcs.data() + starts[state + 1]};
    }

    // An identity arc gets a hub even alone, since it will be spelled out for many symbols.
    bool is_worth_a_hub(uint32_t content) const {
        Sequence pairs = contents_[content];
        return users_[content] > 1 && (pairs.size() >= 2 * LEAST_HUB_ARCS || pairs[0] == identity_);
    }

    // What each letter costs everywhere, as a guesser's widest loop shows it. Hubs charge that.
    void find_letter_costs() {
        letter_costs_.clear();
        size_t widest = 0;
        for (uint32_t state = 0; state < state_count(); ++state) {
            auto loops = [&](const PlainArc& arc) { return arc.copies() && arc.target == state; };
            size_t width = std::count_if(arcs_of(state).begin(), arcs_of(state).end(), loops);
            if (width <= widest) continue;
            widest = width;
            letter_costs_.clear();
            for (const PlainArc& arc : arcs_of(state))
                if (loops(arc) && arc.weight) letter_costs_.emplace(arc.input, arc.weight);
        }
    }

    float letter_cost(uint32_t letter) const {
        auto found = letter_costs_.find(letter);
        return found == letter_costs_.end() ? 0 : found->second;
    }
    float own_cost(const PlainArc& arc) const { return arc.weight - letter_cost(arc.input); }

    // For each arc, a hash shared by the letters that the same states copy to its target. A
    // collision only makes a bundle larger.
    std::vector<uint64_t> letter_classes() const {
        Table numbers;
        std::vector<uint64_t> sums, classes(arcs.size());
        for (uint32_t state = 0; state < state_count(); ++state)
            for (uint32_t at = starts[state]; at < starts[state + 1]; ++at) {
                if (!arcs[at].copies()) continue;
                uint32_t& number = numbers[uint64_t{arcs[at].target} << 32 | arcs[at].input];
                if (number == NONE) {
                    number = sums.size();
                    sums.push_back(0);
                }
                sums[classes[at] = number] += mix(0, state);
            }
        for (size_t at = 0; at < arcs.size(); ++at)
            if (arcs[at].copies()) classes[at] = sums[classes[at]];
        return classes;
    }

    void find_bundles(bool by_target, bool by_class) {
        std::vector<uint64_t> classes = by_class ? letter_classes() : std::vector<uint64_t>();
        contents_.clear();
        users_.clear();
        bundles_.clear();
        bundle_of_.assign(arcs.size(), NONE);
        std::vector<Copy> copies;
        for (uint32_t state = 0; state < state_count(); ++state) {
            copies.clear();
            for (uint32_t at = starts[state]; at < starts[state + 1]; ++at) {
                const PlainArc& arc = arcs[at];
                if (!arc.copies()) continue;
                bool is_identity = arc.input == identity_;
                uint64_t kind = by_target || is_identity ? 2 * (arc.target + 1) + is_identity : 0;
                copies.push_back({std::rint(own_cost(arc) * STEPS_PER_UNIT),
                                  by_class ? kind ^ classes[at] << 32 : kind, arc.input, arc.target,
                                  at});
            }
            std::sort(copies.begin(), copies.end());
            for (auto first = copies.begin(), last = first; first != copies.end(); first = last) {
                while (last != copies.end() && last->cost == first->cost &&
                       last->kind == first->kind)
                    ++last;
                add_bundle({&*first, &*first + (last - first)});
            }
        }
    }

    void add_bundle(Range<Copy> copies) {
        pairs_.clear();
        for (const Copy& copy : copies) {
            pairs_.push_back(copy.letter);
            pairs_.push_back(copy.target);
        }
        if (copies.size() < LEAST_HUB_ARCS && pairs_[0] != identity_) return;
        uint32_t content = contents_.number(pairs_);
        users_.resize(contents_.size());
        ++users_[content];
        for (const Copy& copy : copies) bundle_of_[copy.arc] = bundles_.size();
        bundles_.push_back({content, copies[0].arc});
    }

    uint32_t identity_;
    std::unordered_map<uint32_t, float> letter_costs_;
    // The content of a bundle is its letters, each followed by its target.
    Sequences contents_;
    std::vector<uint32_t> users_, pairs_;
    std::vector<Bundle> bundles_;
    std::vector<uint32_t> bundle_of_;  // by arc
};

}  // namespace fstrules
