// Gives each distinct sequence of numbers a number of its own, counting from 0.
#pragma once

#include <algorithm>

#include "table.hpp"

namespace fstrules {

// It holds until the next sequence is added.
using Sequence = Range<uint32_t>;

class Sequences {
public:
    Sequences() { clear(); }

    void clear() {
        numbers_.clear();
        items_.clear();
        starts_.assign(1, 0);
    }

    uint32_t number(const std::vector<uint32_t>& items) {
        uint64_t key = items.size();
        for (uint32_t item : items) key = (key ^ key >> 29 ^ item) * 0xBF58476D1CE4E5B9ull;
        // Where two sequences have one hash, the later one takes the next key.
        for (;; ++key) {
            uint32_t& number = numbers_[key];
            if (number == NONE) {
                items_.insert(items_.end(), items.begin(), items.end());
                starts_.push_back(items_.size());
                return number = size() - 1;
            }
            Sequence known = (*this)[number];
            if (std::equal(items.begin(), items.end(), known.begin(), known.end())) return number;
        }
    }

    Sequence operator[](uint32_t number) const {
        return {items_.data() + starts_[number], items_.data() + starts_[number + 1]};
    }
    size_t size() const { return starts_.size() - 1; }
    // Of all sequences together.
    size_t length() const { return items_.size(); }

private:
    Table numbers_;
    std::vector<uint32_t> items_, starts_;
};

}  // namespace fstrules
