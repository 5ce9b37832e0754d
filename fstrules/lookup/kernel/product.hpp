// The composition of a few factors, built as far as words need it and kept from word to word.
//
// Composed in advance, the tables of a grammar multiply into megabytes, of which a text visits a
// small part. Searched one after another, each table follows guesses that the next one refutes.
// Here a state is one state of each factor, and a move reads exactly one symbol: all that the
// factors do without reading is worked out once, when the move is first asked for.
#pragma once

#include <unordered_map>

#include "lattice.hpp"
#include "machine.hpp"
#include "sequences.hpp"

namespace fstrules {

// Read after the last symbol of a string. Its moves pay the final weights, and lead nowhere.
constexpr Label END_OF_INPUT = NONE;

// The factors have flag diacritics, or too many ways to go on without reading, as in a cycle.
struct Unfit {};

struct Move {
    Cost cost;
    uint32_t target;
    uint32_t output;  // the number of a sequence of labels
};

class Product {
public:
    struct Moves {
        uint32_t first, last;
    };

    // Their start states do not matter, so parts that differ only in those share a product.
    Product(const Symbols& symbols, const std::vector<Factor>& factors)
        : symbols_(symbols), factors_(factors), inverses_(factors.size()) {}

    // Call it between words: numbers of states and moves do not outlive it.
    void tidy() {
        if (moves_.size() + known_.size() + states_.length() / 4 < KEPT_ITEMS) return;
        moves_.clear();
        known_.clear();
        states_.clear();
        outputs_.clear();
        for (auto& inverse : inverses_) inverse.clear();
    }

    uint32_t start(const std::vector<Factor>& factors) {
        at_.clear();
        for (const Factor& factor : factors) at_.push_back(factor.start);
        return states_.number(at_);
    }

    Moves moves(uint32_t state, Label symbol) {
        uint64_t key = uint64_t{state} << 32 | symbol;
        if (const Moves* moves = known_.find(key)) return *moves;
        Moves found = work_out(state, symbol);
        return known_.add(key, found);
    }

    const Move& move(uint32_t number) const { return moves_[number]; }
    Sequence output(const Move& move) const { return outputs_[move.output]; }

private:
    // Some tens of megabytes.
    static constexpr size_t KEPT_ITEMS = 1 << 20;
    // For the moves of one state by one symbol. Real grammars stay far below both.
    static constexpr size_t MAX_WORK = 1 << 19, MAX_DEPTH = 400;

    // A symbol that a factor has yet to read, and what waits behind it.
    struct Task {
        size_t factor;
        Label symbol;
        const Task* next;
    };

    Moves work_out(uint32_t state, Label symbol) {
        if (moves_.size() > 4 * KEPT_ITEMS) throw TooHard();
        Sequence states = states_[state];
        at_.assign(states.begin(), states.end());
        written_.clear();
        work_ = 0;
        size_t first = moves_.size();
        Task task{0, symbol, nullptr};
        perform(&task, 0, 0);
        // Of the ways to one state with one output, only the cheapest matters.
        std::sort(moves_.begin() + first, moves_.end(), [](const Move& a, const Move& b) {
            return std::tie(a.target, a.output, a.cost) < std::tie(b.target, b.output, b.cost);
        });
        auto same = [](const Move& a, const Move& b) {
            return a.target == b.target && a.output == b.output;
        };
        moves_.erase(std::unique(moves_.begin() + first, moves_.end(), same), moves_.end());
        return {uint32_t(first), uint32_t(moves_.size())};
    }

    // Tries every way to do the tasks. What a factor writes is read by the next one at once, so a
    // wrong guess ends early.
    void perform(const Task* task, Cost cost, size_t depth) {
        if (++work_ > MAX_WORK || depth > MAX_DEPTH) throw Unfit();
        if (!task) return moves_.push_back({cost, states_.number(at_), outputs_.number(written_)});
        if (task->factor < factors_.size()) return read(*task, cost, depth + 1);
        if (task->symbol == END_OF_INPUT)
            return moves_.push_back({cost, 0, outputs_.number(written_)});
        written_.push_back(task->symbol);
        perform(task->next, cost, depth + 1);
        written_.pop_back();
    }

    void read(const Task& task, Cost cost, size_t depth) {
        const Factor& factor = factors_[task.factor];
        const Machine& machine = factor.machine;
        uint32_t here = at_[task.factor];
        bool ends = task.symbol == END_OF_INPUT;
        Label label = symbols_.read_as(task.symbol);
        auto can_read = [&](uint32_t state) {
            return factor.inverted || machine.lookahead(state) & (ends ? 1 : machine.class_bit(label));
        };
        if (!can_read(here)) return;

        auto follow = [&](const Arc& arc, Label output, const Task* rest) {
            if (!std::isfinite(arc.weight)) return;
            if (symbols_.flag(output) || output == END_OF_INPUT) throw Unfit();
            Task passing{task.factor + 1, output, rest};
            at_[task.factor] = arc.target;
            perform(output ? &passing : rest, cost + cost_of(arc.weight), depth);
            at_[task.factor] = here;
        };
        State state = machine.state(here);
        Arcs arcs = factor.inverted ? inverse(task.factor, here) : machine.arcs(state);
        for (; arcs.size() && arcs.begin->input == EPSILON; ++arcs.begin)
            if (can_read(arcs.begin->target)) follow(*arcs.begin, arcs.begin->output, &task);
        if (arcs.size() && symbols_.flag(arcs.begin->input)) throw Unfit();
        if (ends) {
            Task passing{task.factor + 1, END_OF_INPUT, nullptr};
            if (std::isfinite(state.final)) perform(&passing, cost + cost_of(state.final), depth);
            return;
        }
        for (auto arc = arcs.first_reading(label); arc != arcs.end && reads(arc->input, label); ++arc)
            follow(*arc, is_wildcard(arc->output) ? task.symbol : arc->output, task.next);
    }

    // A state's arcs with their sides swapped, in the order of `Arcs`.
    Arcs inverse(size_t factor, uint32_t state) {
        auto found = inverses_[factor].find(state);
        if (found == inverses_[factor].end()) {
            const Machine& machine = factors_[factor].machine;
            Arcs stored = machine.arcs(machine.state(state));
            std::vector<Arc> arcs;
            for (const Arc* arc = stored.begin; arc != stored.end; ++arc) {
                if (symbols_.flag(arc->output)) throw Unfit();
                arcs.push_back({arc->output, arc->input, arc->weight, arc->target});
            }
            std::sort(arcs.begin(), arcs.end(),
                      [](const Arc& a, const Arc& b) { return a.input < b.input; });
            found = inverses_[factor].emplace(state, std::move(arcs)).first;
        }
        return {found->second.data(), found->second.data() + found->second.size()};
    }

    const Symbols& symbols_;
    const std::vector<Factor>& factors_;
    std::vector<std::unordered_map<uint32_t, std::vector<Arc>>> inverses_;
    Sequences states_, outputs_;
    std::vector<Move> moves_;
    Memo<Moves> known_;
    // Of the move that is being worked out: each factor's state, and what the last one wrote.
    std::vector<uint32_t> at_, written_;
    size_t work_ = 0;
};

}  // namespace fstrules
