// A guesser has states with hundreds of arcs, nearly all of which lead nowhere for a given word.
// When one fails, the search knows how far ahead it had to look. From that it keeps, for the state
// and each of the next few symbols, a shortlist of the arcs that are worth trying the next time.
#pragma once

#include <algorithm>
#include <array>

#include "table.hpp"

namespace fstrules {

// An arc of a state, and the number of symbols that it took to rule it out.
struct Trial {
    uint32_t arc, symbols;
};

class Shortlists {
public:
    static constexpr uint32_t SHORTEST = 2, LONGEST = 5;

    // Hashes of the state with its next 0, 1, 2... symbols.
    using Keys = std::array<uint64_t, LONGEST + 1>;

    struct List {
        const uint32_t *begin, *end;
        uint32_t symbols;  // how many it was made for; 0 if there is no list
    };

    void tidy() {
        if (is_full()) {
            places_.clear();
            lists_.clear();
        }
    }

    List find(const Keys& keys) const {
        for (uint32_t symbols = LONGEST; symbols >= SHORTEST; --symbols)
            places_.prefetch(keys[symbols]);
        for (uint32_t symbols = LONGEST; symbols >= SHORTEST; --symbols) {
            uint32_t place = places_.get(keys[symbols]);
            if (place == NONE) continue;
            const uint32_t* first = lists_.data() + place + 1;
            return {first, first + lists_[place], symbols};
        }
        return {nullptr, nullptr, 0};
    }

    // The trials from `first` on are those of the list for `known` symbols. Each visit adds the
    // next longer list, so that only common contexts get long ones.
    void learn(const Keys& keys, uint32_t known, const std::vector<Trial>& trials, size_t first) {
        if (is_full()) return;
        uint32_t symbols = std::max(known + 1, SHORTEST);
        size_t place = places_[keys[symbols]] = lists_.size();
        lists_.push_back(0);
        for (auto trial = trials.begin() + first; trial != trials.end(); ++trial)
            if (trial->symbols > symbols) lists_.push_back(trial->arc);
        lists_[place] = lists_.size() - place - 1;
        // In the arcs' own order, on which the unrolling of cycles depends.
        std::sort(lists_.begin() + place + 1, lists_.end());
    }

private:
    static constexpr size_t MAX_LISTS = (1 << 17) - 1, MAX_ARCS = 1 << 21;

    bool is_full() const { return places_.size() >= MAX_LISTS || lists_.size() >= MAX_ARCS; }

    Table places_;
    std::vector<uint32_t> lists_;  // each is its size, and then its arcs
};

}  // namespace fstrules
