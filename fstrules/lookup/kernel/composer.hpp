// Composes a lattice with one factor, and keeps the output side: what the factor writes for any
// string of the lattice. Only the pairs of node and state that the input reaches are visited.
//
// The walk is depth first, so when it leaves a pair it knows whether that pair leads to an end.
#pragma once

#include "../../portable.hpp"
#include "flags.hpp"
#include "lattice.hpp"
#include "machine.hpp"
#include "stack.hpp"

namespace fstrules {

// Times round a cycle that reads nothing, as in hfst-lookup.
constexpr uint32_t MAX_LAPS = 5;

class Composer {
public:
    explicit Composer(const Symbols& symbols) : symbols_(symbols), settings_(symbols.features()) {}

    // `input` must be spelled in the direction that the factor reads.
    void compose(const Lattice& input, const Factor& factor, Lattice& output) {
        output.clear(factor.backwards);
        if (factor.start == NONE) return;
        input_ = &input;
        output_ = &output;
        machine_ = &factor.machine;
        inverted_ = factor.inverted;
        settings_.tidy();
        find_lookaheads();
        work_ = 0;
        visited_.clear();
        entries_.cut(0);
        frames_.cut(0);
        steps_.cut(0);
        edges_.cut(0);
        if (can_go_on(factor.start, input.root.node))
            push(input.root.cost, factor.start, input.root.node, 0, 0, EPSILON);
        // The steps from here on belong to the innermost open pair.
        first_step_ = 0;
        for (;;) {
            if (steps_.size() > first_step_)
                take_step();
            else if (frames_.size())
                leave();
            else
                break;
        }
        if (edges_.size()) output.root = {edges_[0].cost, edges_[0].target};
    }

private:
    // In place of a node: the walk has not left this pair yet.
    static constexpr uint32_t OPEN = NONE - 1;

    // What a pair remembers of the way to it, in one number: laps * ONE_LAP + FACTOR_MOVED or 0.
    // When the factor has moved alone, the lattice may not; without this epsilon filter, every
    // order of their epsilons would be walked.
    static constexpr uint32_t FACTOR_MOVED = 1, ONE_LAP = 2, WAY_BITS = 4, NODE_BITS = 21;
    static_assert(MAX_PAIRS < 1 << (NODE_BITS - 1) && (MAX_LAPS + 1) * ONE_LAP < 1 << WAY_BITS);

    struct Pair {
        uint32_t state, node;
        uint32_t setting;  // of the flag diacritics
        uint32_t way;
    };
    struct Step {
        Cost cost;
        Pair to;
        Label output;
    };
    struct Frame {
        Cost cost;     // of the step that led here
        Label output;  // likewise
        uint32_t entry, first_edge;
        uint32_t outer_first_step;
    };
    // What a node of the input can read next.
    struct Ahead {
        uint64_t classes;  // as in Machine::lookahead
        bool has_epsilons, only_epsilons;
    };

    void find_lookaheads() {
        constexpr uint64_t AT_END = 1;
        ahead_.resize(input_->size());
        ahead_[Lattice::END] = {AT_END | AT_END << 32, false, false};
        for (uint32_t node = 1; node < input_->size(); ++node) {
            Ahead ahead{0, false, true};
            for (const Edge& edge : input_->edges(node)) {
                uint64_t later = ahead_[edge.target].classes;
                if (edge.label == EPSILON) {
                    ahead.classes |= later;
                    ahead.has_epsilons = true;
                } else {
                    ahead.classes |= machine_->class_bit(symbols_.read_as(edge.label)) | later
                                                                                             << 32;
                    ahead.only_epsilons = false;
                }
            }
            ahead_[node] = ahead;
        }
    }

    static uint64_t key_of(const Pair& pair) {
        uint64_t key = (uint64_t{pair.state} << NODE_BITS | pair.node) << WAY_BITS | pair.way;
        return pair.setting ? mix(key, pair.setting) : key;
    }

    ALWAYS_INLINE void take_step() {
        const Step& step = steps_.pop();
        Pair to{step.to.state, step.to.node, step.to.setting, step.to.way};
        // A step back to an open pair closes a cycle, which is unrolled into copies of its pairs.
        for (; to.way / ONE_LAP <= MAX_LAPS; to.way += ONE_LAP) {
            uint32_t& entry = visited_[key_of(to)];
            if (entry == NONE) return enter(entry = entries_.size(), step.cost, step.output, to);
            const Entry& known = entries_[entry];
            if (known.node != OPEN) return link(step.cost + known.cost, step.output, known.node);
        }
    }

    ALWAYS_INLINE void enter(uint32_t entry, Cost cost, Label output, const Pair& at) {
        if (entry > MAX_PAIRS || work_ > MAX_ARCS_TRIED) throw TooHard();
        entries_.push().node = OPEN;
        frames_.push() = {cost, output, entry, uint32_t(edges_.size()), first_step_};
        first_step_ = steps_.size();
        State state = machine_->state(at.state);
        if (at.node == Lattice::END && std::isfinite(state.final))
            link(cost_of(state.final), EPSILON, Lattice::END);
        Arcs arcs = machine_->arcs(state);
        if (inverted_)
            try_inverted(arcs, at);
        else
            try_arcs(arcs, state.input_epsilons, at);
        // All but the last of the new steps have time for their arcs to arrive from memory.
        for (size_t step = first_step_; step + 1 < steps_.size(); ++step)
            machine_->prefetch_arcs(steps_[step].to.state);
    }

    ALWAYS_INLINE void leave() {
        const Frame& frame = frames_.pop();
        first_step_ = frame.outer_first_step;
        Edge* edges = edges_.data();
        Entry entry = output_->add_node(edges + frame.first_edge, edges + edges_.size());
        edges_.cut(frame.first_edge);
        entries_[frame.entry] = {entry.cost, entry.node};
        link(frame.cost + entry.cost, frame.output, entry.node);
    }

    ALWAYS_INLINE void link(Cost cost, Label output, uint32_t node) {
        if (output == NONE) throw Damaged("a label has no symbol");
        if (node != NONE) edges_.push() = {cost, node, symbols_.flag(output) ? EPSILON : output};
    }

    ALWAYS_INLINE void try_arcs(Arcs arcs, uint32_t epsilons, const Pair& at) {
        Arcs reading{arcs.begin + std::min<size_t>(epsilons, arcs.size()), arcs.end};
        while (reading.size() && symbols_.flag(reading.begin->input)) ++reading.begin;
        if (!ahead_[at.node].only_epsilons)
            for (const Arc* arc = arcs.begin; arc != reading.begin; ++arc) try_silent(*arc, at);
        for (const Edge& edge : input_->edges(at.node)) {
            if (edge.label == EPSILON) {
                skip(edge, at);
                continue;
            }
            Label label = symbols_.read_as(edge.label);
            const Arc* arc = reading.first_reading(label);
            for (; arc != reading.end && reads(arc->input, label); ++arc) try_match(*arc, edge, at);
        }
    }

    // Arcs are sorted by their input only, so to read their output we look at them all.
    void try_inverted(Arcs arcs, const Pair& at) {
        auto turned = [](const Arc* arc) {
            return Arc{arc->output, arc->input, arc->weight, arc->target};
        };
        if (!ahead_[at.node].only_epsilons)
            for (const Arc* arc = arcs.begin; arc != arcs.end; ++arc)
                if (arc->output == EPSILON || symbols_.flag(arc->output))
                    try_silent(turned(arc), at);
        for (const Edge& edge : input_->edges(at.node)) {
            if (edge.label == EPSILON) {
                skip(edge, at);
                continue;
            }
            Label label = symbols_.read_as(edge.label);
            for (const Arc* arc = arcs.begin; arc != arcs.end; ++arc)
                if (reads(arc->output, label)) try_match(turned(arc), edge, at);
        }
    }

    // The lattice moves alone.
    ALWAYS_INLINE void skip(const Edge& edge, const Pair& at) {
        ++work_;
        if (!(at.way & FACTOR_MOVED) && can_go_on(at.state, edge.target))
            push(edge.cost, at.state, edge.target, at.setting, 0, EPSILON);
    }

    // The factor moves alone, on epsilon or a flag diacritic.
    ALWAYS_INLINE void try_silent(Arc arc, const Pair& at) {
        ++work_;
        if (!can_go_on(arc.target, at.node) || !std::isfinite(arc.weight)) return;
        uint32_t setting = at.setting, way = at.way | ahead_[at.node].has_epsilons * FACTOR_MOVED;
        if (const Flag* flag = symbols_.flag(arc.input)) setting = settings_.apply(setting, *flag);
        if (setting != NONE)
            push(cost_of(arc.weight), arc.target, at.node, setting, way, arc.output);
    }

    // Both move.
    ALWAYS_INLINE void try_match(Arc arc, const Edge& edge, const Pair& at) {
        ++work_;
        if (!can_go_on(arc.target, edge.target) || !std::isfinite(arc.weight)) return;
        Label output = is_wildcard(arc.output) ? edge.label : arc.output;
        push(edge.cost + cost_of(arc.weight), arc.target, edge.target, at.setting, 0, output);
    }

    // Whether the state can read some next symbol of the node, and some symbol after that.
    ALWAYS_INLINE bool can_go_on(uint32_t state, uint32_t node) const {
        if (inverted_) return true;
        uint64_t shared = machine_->lookahead(state) & ahead_[node].classes;
        return uint32_t(shared) && shared >> 32;
    }

    ALWAYS_INLINE void push(Cost cost, uint32_t state, uint32_t node, uint32_t setting,
                            uint32_t way, Label output) {
        machine_->prefetch(state);
        steps_.push() = {cost, {state, node, setting, way}, output};
    }

    const Symbols& symbols_;
    FlagSettings settings_;
    const Lattice* input_ = nullptr;
    Lattice* output_ = nullptr;
    const Machine* machine_ = nullptr;
    bool inverted_ = false;
    size_t work_ = 0;
    uint32_t first_step_ = 0;
    std::vector<Ahead> ahead_;
    Table visited_;         // from a pair to its place in `entries_`
    Stack<Entry> entries_;  // what each pair became in the output
    Stack<Frame> frames_;   // the open pairs
    Stack<Step> steps_;     // not yet taken, from all open pairs
    Stack<Edge> edges_;     // found so far, for all open pairs
};

}  // namespace fstrules
