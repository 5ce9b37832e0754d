// The composition of a few factors, built as far as words need it and kept from word to word.
//
// Composed in advance, the tables of a grammar multiply into megabytes, of which a text visits a
// small part. Searched one after another, each table follows guesses that the next one refutes.
// Here a state is one state of each factor, and a move reads exactly one symbol: all that the
// factors do without reading is worked out once, when the move is first asked for.
//
// Moves that write the same become one move into a set of states, as in determinisation. So the
// many guesses that are still open after a word's last letters take one step together.
#pragma once

#include <unordered_map>

#include "../../portable.hpp"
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
        : symbols_(symbols), factors_(factors), memories_(factors.size()) {}

    // Call it between words: numbers of states and moves do not outlive it.
    void tidy() {
        if (size() < KEPT_BYTES) return;
        moves_.clear();
        steps_.clear();
        known_.clear();
        states_.clear();
        sets_.clear();
        outputs_.clear();
        for (Memory& memory : memories_) memory = {};
    }

    uint32_t start(const std::vector<Factor>& factors) {
        at_.clear();
        for (const Factor& factor : factors) at_.push_back(factor.start);
        return states_.number(at_);
    }

    Moves moves(uint32_t state, Label symbol) {
        uint64_t key = key_of(state, symbol);
        if (const Moves* moves = known_.find(key)) return *moves;
        Moves found = work_out(state, symbol);
        return known_.add(key, found);
    }

    // The moves lie far apart in memory, so it pays to ask for them early.
    void prefetch(uint32_t state, Label symbol) const { known_.prefetch(key_of(state, symbol)); }
    void prefetch(Moves moves) const { prefetch_memory(moves_.data() + moves.first); }

    const Move& move(uint32_t number) const { return moves_[number]; }
    Sequence output(uint32_t number) const { return outputs_[number]; }

private:
    static constexpr size_t KEPT_BYTES = 48 << 20;
    // The numbers of sets start here.
    static constexpr uint32_t FIRST_SET = 1u << 31;
    // For the moves of one state by one symbol. Real grammars stay far below both.
    static constexpr size_t MAX_WORK = 1 << 22, MAX_DEPTH = 400;

    // A symbol that a factor has yet to read, and what waits behind it.
    struct Task {
        size_t factor;
        Label symbol;
        const Task* next;
    };

    // What one factor does by itself when a symbol is next, past the arcs that only lead to others.
    struct Step {
        Cost cost;
        uint32_t target;
        Label output;
        bool reads;
    };
    struct Memory {
        Memo<Moves> steps;  // places in `steps_`, by state and symbol
        std::unordered_map<uint32_t, std::vector<Arc>> inverses;
    };
    struct Member {
        uint32_t state;
        Cost cost;
    };
    // A member of a set is stored as three numbers: its state, and the two halves of its cost.
    static constexpr size_t MEMBER_SIZE = 3;

    static uint64_t key_of(uint32_t state, Label symbol) { return uint64_t{state} << 32 | symbol; }

    size_t size() const {
        return sizeof(Move) * (moves_.size() + 2 * known_.size()) +
               2 * sizeof(Step) * steps_.size() +
               sizeof(uint32_t) * 2 * (states_.length() + sets_.length());
    }

    NEVER_INLINE Moves work_out(uint32_t state, Label symbol) {
        if (size() > 4 * KEPT_BYTES) throw TooHard();
        members_.clear();
        add_members(state, 0, members_);
        found_.clear();
        // The members' own moves are not kept: few are asked for again, and they would fill the
        // processor's cache.
        for (Member member : members_) {
            Sequence states = states_[member.state];
            at_.assign(states.begin(), states.end());
            written_.clear();
            work_ = 0;
            Task task{0, symbol, nullptr};
            perform(&task, member.cost, 0);
        }
        return merged(found_);
    }

    // Keeps one move for each output.
    Moves merged(std::vector<Move>& found) {
        uint32_t first = moves_.size();
        std::sort(found.begin(), found.end(),
                  [](const Move& a, const Move& b) { return a.output < b.output; });
        for (auto move = found.begin(), end = move; move != found.end(); move = end) {
            while (end != found.end() && end->output == move->output) ++end;
            if (end - move == 1) {
                moves_.push_back(*move);
                continue;
            }
            targets_.clear();
            for (auto each = move; each != end; ++each)
                add_members(each->target, each->cost, targets_);
            Member set = set_of(targets_);
            moves_.push_back({set.cost, set.state, move->output});
        }
        return {first, uint32_t(moves_.size())};
    }

    void add_members(uint32_t state, Cost cost, std::vector<Member>& members) const {
        if (state < FIRST_SET) return members.push_back({state, cost});
        Sequence set = sets_[state - FIRST_SET];
        for (const uint32_t* at = set.begin(); at != set.end(); at += MEMBER_SIZE)
            members.push_back({*at, cost + load<Cost>(reinterpret_cast<const char*>(at + 1))});
    }

    // With the least cost of its members, which keep only what they cost more.
    Member set_of(std::vector<Member>& members) {
        std::sort(members.begin(), members.end(), [](const Member& a, const Member& b) {
            return std::tie(a.state, a.cost) < std::tie(b.state, b.cost);
        });
        auto same = [](const Member& a, const Member& b) { return a.state == b.state; };
        members.erase(std::unique(members.begin(), members.end(), same), members.end());
        if (members.size() == 1) return members[0];
        Cost least = NO_PATH;
        for (Member member : members) least = std::min(least, member.cost);
        key_.resize(MEMBER_SIZE * members.size());
        for (size_t at = 0; at < members.size(); ++at) {
            Cost more = members[at].cost - least;
            key_[MEMBER_SIZE * at] = members[at].state;
            std::memcpy(&key_[MEMBER_SIZE * at + 1], &more, sizeof more);
        }
        return {FIRST_SET + sets_.number(key_), least};
    }

    // Tries every way to do the tasks. What a factor writes is read by the next one at once, so a
    // wrong guess ends early.
    void perform(const Task* task, Cost cost, size_t depth) {
        if (++work_ > MAX_WORK || depth > MAX_DEPTH) throw Unfit();
        if (!task) return found_.push_back({cost, states_.number(at_), outputs_.number(written_)});
        if (task->factor == factors_.size()) {
            if (task->symbol == END_OF_INPUT)
                return found_.push_back({cost, 0, outputs_.number(written_)});
            written_.push_back(task->symbol);
            perform(task->next, cost, depth + 1);
            return written_.pop_back();
        }
        uint32_t here = at_[task->factor];
        auto [number, last] = steps(task->factor, here, task->symbol);
        for (; number < last; ++number) {
            Step step = steps_[number];
            Task passing{task->factor + 1, step.output, step.reads ? task->next : task};
            at_[task->factor] = step.target;
            perform(step.output ? &passing : passing.next, cost + step.cost, depth + 1);
        }
        at_[task->factor] = here;
    }

    Moves steps(size_t factor, uint32_t state, Label symbol) {
        if (state >> STATE_BITS) throw Damaged("an arc leads to no state");
        uint64_t key = key_of(state, symbol);
        if (const Moves* known = memories_[factor].steps.find(key)) return *known;
        uint32_t first = steps_.size();
        add_steps(factor, state, symbol, 0, 0);
        return memories_[factor].steps.add(key, {first, uint32_t(steps_.size())});
    }

    void add_steps(size_t factor, uint32_t from, Label symbol, Cost cost, size_t depth) {
        if (++work_ > MAX_WORK || depth > MAX_DEPTH) throw Unfit();
        const Machine& machine = factors_[factor].machine;
        bool is_inverted = factors_[factor].inverted, ends = symbol == END_OF_INPUT;
        Label label = symbols_.read_as(symbol);
        uint64_t next = ends ? 1 : machine.class_bit(label);
        auto add = [&](const Arc& arc, Label output, bool reads) {
            if (symbols_.flag(output) || output == END_OF_INPUT) throw Unfit();
            if (std::isfinite(arc.weight))
                steps_.push_back({cost + cost_of(arc.weight), arc.target, output, reads});
        };
        State state = machine.state(from);
        Arcs arcs = is_inverted ? inverse(factor, from) : machine.arcs(state);
        for (; arcs.size() && arcs.begin->input == EPSILON; ++arcs.begin) {
            const Arc& arc = *arcs.begin;
            if (!is_inverted && !(machine.lookahead(arc.target) & next)) continue;
            if (arc.output != EPSILON)
                add(arc, arc.output, false);
            else if (std::isfinite(arc.weight))
                add_steps(factor, arc.target, symbol, cost + cost_of(arc.weight), depth + 1);
        }
        if (arcs.size() && symbols_.flag(arcs.begin->input)) throw Unfit();
        if (ends) {
            if (std::isfinite(state.final))
                steps_.push_back({cost + cost_of(state.final), from, END_OF_INPUT, true});
            return;
        }
        for (auto arc = arcs.first_reading(label); arc != arcs.end && reads(arc->input, label);
             ++arc)
            add(*arc, is_wildcard(arc->output) ? symbol : arc->output, true);
    }

    // A state's arcs with their sides swapped, in the order of `Arcs`.
    Arcs inverse(size_t factor, uint32_t state) {
        auto& inverses = memories_[factor].inverses;
        auto found = inverses.find(state);
        if (found == inverses.end()) {
            const Machine& machine = factors_[factor].machine;
            Arcs stored = machine.arcs(machine.state(state));
            std::vector<Arc> arcs;
            for (const Arc* arc = stored.begin; arc != stored.end; ++arc) {
                if (symbols_.flag(arc->output)) throw Unfit();
                arcs.push_back({arc->output, arc->input, arc->weight, arc->target});
            }
            std::sort(arcs.begin(), arcs.end(),
                      [](const Arc& a, const Arc& b) { return a.input < b.input; });
            found = inverses.emplace(state, std::move(arcs)).first;
        }
        return {found->second.data(), found->second.data() + found->second.size()};
    }

    const Symbols& symbols_;
    const std::vector<Factor>& factors_;
    std::vector<Memory> memories_;
    std::vector<Step> steps_;
    Sequences states_, sets_, outputs_;
    std::vector<Move> moves_;
    Memo<Moves> known_;
    // Of the move that is being worked out: each factor's state, and what the last one wrote.
    std::vector<uint32_t> at_, written_, key_;
    std::vector<Move> found_;
    std::vector<Member> members_, targets_;
    size_t work_ = 0;
};

}  // namespace fstrules
