// A ConstFst where it lies in the archive, with its lookahead table (see compiler/lookahead.py).
#pragma once

#include "../../portable.hpp"
#include "symbols.hpp"
#include "table.hpp"

namespace fstrules {

constexpr int STATE_BITS = 28;
constexpr uint32_t BUCKETS = 251;

#pragma pack(push, 1)
struct State {
    float final;
    uint32_t first, count, input_epsilons, output_epsilons;
};
struct Arc {
    Label input, output;
    float weight;
    uint32_t target;
};
#pragma pack(pop)

// The arcs of a state: those that read nothing (epsilon, flags), then the others by input label.
struct Arcs {
    const Arc *begin, *end;

    size_t size() const { return end - begin; }

    const Arc* first_reading(Label label) const {
        const Arc* first = begin;
        size_t count = size();
        // Ask for the first few probes together, not one after another.
        if (count > 8)
            for (size_t quarter = 1; quarter < 4; ++quarter)
                prefetch_memory(first + count * quarter / 4);
        while (count > 4) {
            size_t half = count / 2;
            first += first[half].input < label ? half : 0;
            count -= half;
        }
        while (first != end && first->input < label) ++first;
        return first;
    }
};

inline bool is_wildcard(Label label) { return label == IDENTITY || label == UNKNOWN; }

// Whether an arc's label reads a symbol. A letter that the archive lacks is read by both wildcards.
inline bool reads(Label on_arc, Label symbol) {
    return on_arc == symbol || (symbol == IDENTITY && on_arc == UNKNOWN);
}

struct Layout {
    uint64_t states, state_count, arcs, end, lookahead;
};

class Machine {
public:
    Machine(const Image& image, Layout layout)
        : image_(&image), layout_(layout), classes_(image.at(layout.lookahead, BUCKETS)) {
        if (layout.state_count >> STATE_BITS) throw Damaged("a machine has too many states");
        image.require(layout.states, sizeof(State) * layout.state_count);
        image.require(layout.lookahead, BUCKETS + 8 * layout.state_count);
        image.require(layout.arcs, layout.end - layout.arcs);
    }

    uint64_t identity() const { return layout_.states; }

    ALWAYS_INLINE State state(uint32_t index) const {
        return load<State>(
            image_->within(layout_.states + sizeof(State) * checked(index), sizeof(State)));
    }

    ALWAYS_INLINE Arcs arcs(const State& state) const {
        uint64_t offset = layout_.arcs + sizeof(Arc) * uint64_t{state.first},
                 size = sizeof(Arc) * uint64_t{state.count};
        if (offset + size > layout_.end) throw Damaged("a state has arcs past the end");
        const Arc* begin = reinterpret_cast<const Arc*>(image_->within(offset, size));
        return {begin, begin + state.count};
    }

    // One bit for each class of symbols that can come next (low half), and after that (high half).
    ALWAYS_INLINE uint64_t lookahead(uint32_t index) const {
        return load<uint64_t>(image_->within(layout_.lookahead + BUCKETS + 8 * checked(index), 8));
    }

    // In a large machine, the search spends much of its time waiting for memory.
    void prefetch(uint32_t index) const {
        image_->prefetch(layout_.states + sizeof(State) * index);
    }
    void prefetch_arcs(uint32_t index) const {
        State ahead = state(index);
        image_->prefetch(layout_.arcs + sizeof(Arc) * uint64_t{ahead.first});
        image_->prefetch(layout_.arcs + sizeof(Arc) * (uint64_t{ahead.first} + ahead.count / 2));
    }

    uint64_t class_bit(Label label) const {
        return uint64_t{1} << (classes_[label % BUCKETS] & 31);
    }

private:
    uint64_t checked(uint32_t index) const {
        if (index >= layout_.state_count) throw Damaged("an arc leads to no state");
        return index;
    }

    const Image* image_;
    Layout layout_;
    const char* classes_;
};

// See `Factor` in compiler/compiled.py.
struct Factor {
    Machine machine;
    uint32_t start;
    bool backwards, inverted;

    bool reads_as(const Factor& other) const {
        return machine.identity() == other.machine.identity() && backwards == other.backwards &&
               inverted == other.inverted;
    }
    bool operator==(const Factor& other) const { return reads_as(other) && start == other.start; }
};

}  // namespace fstrules
