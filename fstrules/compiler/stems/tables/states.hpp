// A table of rules as states that read a word from the table's edge and make exactly one choice.
//
// For the rules `ε -> a / epp _ #` and `ε -> i / C _ #`, a path writes `a` or `i` at once, copies
// `ppe`, and pays what the deciding context asks for that edit. A cascade of optional rules would
// let a path skip them all for free; here "no change" is a choice with a cost of its own.
#pragma once

#include <cstring>
#include <map>
#include <tuple>

#include "contexts.hpp"

namespace fstrules {

struct Edit {
    uint32_t offset;          // how many letters are copied before it
    Numbers letters;          // those that it replaces
    Numbers inputs, outputs;  // the labels of its arcs
    Mask offering;
    std::map<uint32_t, uint32_t> costs;  // by context
};

// Costs are whole numbers here, so that equal states are equal to the last bit.
struct TableArc {
    uint32_t input, output, cost, target;
};

// A state, and the cost of entering it.
struct Way {
    uint32_t state, cost;
};

class TableStates {
public:
    // Every path ends in this state, after the word and the marker of its history.
    static constexpr uint32_t EXIT = 0;

    // The arcs, and the state that each leaves. Equal states are made once.
    std::vector<TableArc> arcs;
    Numbers sources;
    uint32_t state_count = 1;

    // `labels` are those of the letters, and `markers` those of `Tests::by_history`.
    TableStates(const Tests& tests, const std::vector<Edit>& edits, const Numbers& labels,
                const Numbers& markers, size_t most_nodes, size_t most_states)
        : tests_(tests),
          edits_(edits),
          labels_(labels),
          markers_(markers),
          automaton_(tests_, most_nodes),
          most_states_(most_states) {}

    // The way into the paths that make one of some edits, where these contexts are open. Its state
    // is NONE if there is no such path.
    Way entry(const Mask& open, const Numbers& edits) {
        return before(automaton_.start(open), edits, 0);
    }

    size_t node_count() const { return automaton_.size(); }

private:
    using Arcs = std::vector<TableArc>;
    // A run of `ways_`.
    struct Ways {
        uint32_t first, last;
    };
    static constexpr uint32_t EMPTY = 0;  // the label

    // One of these edits is still to be made, here or further on.
    Way before(uint32_t node, const Numbers& edits, uint32_t position) {
        Numbers offered;
        for (uint32_t edit : edits)
            if (meet(automaton_[node].open, edits_[edit].offering)) offered.push_back(edit);
        if (offered.empty()) return {NONE, 0};
        auto key = std::tuple(node, edit_sets_.number(offered), position);
        if (auto known = before_.find(key); known != before_.end()) return known->second;

        Arcs made;
        Numbers later;
        for (uint32_t edit : offered) {
            if (edits_[edit].offset > position)
                later.push_back(edit);
            else
                add_edit(made, node, edit);
        }
        if (!later.empty())
            add_copies(made, node,
                       [&](uint32_t child) { return only(before(child, later, position + 1)); });
        return before_[key] = state_with(made);
    }

    void add_edit(Arcs& made, uint32_t node, uint32_t number) {
        const Edit& edit = edits_[number];
        for (uint32_t letter : edit.letters) {
            const ContextAutomaton::Children& children = automaton_.children(node);
            node = children.nodes[children.places[letter]];
        }
        for (auto [first, last] = after(node, number); first < last; ++first) {
            Way way = ways_[first];
            for (size_t at = edit.inputs.size(); --at;) {
                Arcs step{{edit.inputs[at], edit.outputs[at], 0, way.state}};
                way.state = state_with(step).state;
            }
            made.push_back({edit.inputs[0], edit.outputs[0], way.cost, way.state});
        }
    }

    // The edit is made, and is paid for when the deciding context is known.
    Ways after(uint32_t node, uint32_t number) {
        const Edit& edit = edits_[number];
        const ContextAutomaton::Node& at = automaton_[node];
        uint64_t key = uint64_t{node} << 32 | number;
        if (const Ways* known = after_.find(key)) return *known;
        if (!meet(at.open, edit.offering)) return {};
        if (after_.size() > WAYS_PER_STATE * most_states_) throw TooLarge();

        if (automaton_.is_leaf(node)) return after_.add(key, by_traits(node, edit));
        Arcs made, exits;
        add_copies(made, node, [&](uint32_t child) { return after(child, number); });
        for (size_t history = 0; history < markers_.size(); ++history) {
            auto cost = edit.costs.find(first_of(at.open, tests_.at_edge[at.position],
                                                 tests_.by_traits[at.traits],
                                                 tests_.by_history[history]));
            if (cost != edit.costs.end()) exits.push_back(exit_arc(history, cost->second));
        }
        add_exits(made, exits);
        return after_.add(key, only(state_with(made)));
    }

    // A run of this way alone, which is empty if the way leads nowhere.
    Ways only(Way way) {
        uint32_t first = ways_.size();
        if (way.state != NONE) ways_.push_back(way);
        return {first, uint32_t(ways_.size())};
    }

    template <class Onwards>
    void add_copies(Arcs& made, uint32_t node, Onwards onwards) {
        const ContextAutomaton::Children& children = automaton_.children(node);
        std::vector<Ways> by_child(children.nodes.size());
        for (size_t at = 0; at < by_child.size(); ++at) by_child[at] = onwards(children.nodes[at]);
        made.reserve(made.size() + 2 * labels_.size());
        for (size_t letter = 0; letter < labels_.size(); ++letter)
            for (auto [at, last] = by_child[children.places[letter]]; at < last; ++at)
                made.push_back({labels_[letter], labels_[letter], ways_[at].cost, ways_[at].state});
    }

    TableArc exit_arc(size_t history, uint32_t cost) const {
        return {markers_[history], markers_[history], cost, EXIT};
    }

    void add_exits(Arcs& made, Arcs& exits) {
        if (exits.size() > 1) {
            Way way = state_with(exits);
            exits = {{EMPTY, EMPTY, way.cost, way.state}};
        }
        made.insert(made.end(), exits.begin(), exits.end());
    }

    // Only traits and history are left to decide. Each cost is paid at once, on the way to a state
    // that copies the rest of the word and checks that this cost was due.
    Ways by_traits(uint32_t leaf, const Edit& edit) {
        const ContextAutomaton::Node& at = automaton_[leaf];
        size_t histories = markers_.size();
        // By cost: for each traits and history that a word can end up with, whether it is due.
        std::map<uint32_t, Numbers> due;
        for (size_t traits = 0; traits < tests_.by_traits.size(); ++traits)
            for (size_t history = 0; history < histories; ++history) {
                auto cost = edit.costs.find(
                    first_of(at.open, tests_.by_traits[traits], tests_.by_history[history]));
                if (cost == edit.costs.end()) continue;
                Numbers& answers = due[cost->second];
                answers.resize(tests_.by_traits.size() * histories);
                answers[traits * histories + history] = true;
            }
        uint32_t first = ways_.size();
        for (const auto& [cost, answers] : due) only({checking(at.traits, answers), cost});
        return {first, uint32_t(ways_.size())};
    }

    // Two such states are equal if they accept the same rests with the same histories.
    uint32_t checking(uint32_t traits, const Numbers& answers) {
        size_t histories = markers_.size();
        Numbers accepted;
        for (uint32_t rest = 0; rest < tests_.rests.size(); ++rest)
            for (uint32_t history = 0; history < histories; ++history)
                if (answers[tests_.rests[rest][traits] * histories + history])
                    accepted.push_back(rest * histories + history);
        if (accepted.empty()) return NONE;
        uint32_t number = checks_.number(accepted);
        if (number < check_states_.size()) return check_states_[number];
        uint32_t state = new_state();
        check_states_.push_back(state);

        Arcs made, exits;
        std::map<uint32_t, uint32_t> by_next;
        for (size_t letter = 0; letter < labels_.size(); ++letter) {
            auto [found, is_new] = by_next.try_emplace(tests_.next_traits[traits][letter]);
            if (is_new) found->second = checking(found->first, answers);
            if (found->second != NONE)
                made.push_back({labels_[letter], labels_[letter], 0, found->second});
        }
        for (size_t history = 0; history < histories; ++history)
            if (answers[traits * histories + history]) exits.push_back(exit_arc(history, 0));
        add_exits(made, exits);
        add_arcs(state, made);
        return state;
    }

    // The state with these arcs, which come in the order of the edits and the letters. Their least
    // cost goes on the way in, so that more are equal.
    Way state_with(Arcs& made) {
        if (made.empty()) return {NONE, 0};
        if (made.size() == 1 && made[0].input == EMPTY && made[0].output == EMPTY)
            return {made[0].target, made[0].cost};
        uint32_t least = NONE;
        for (const TableArc& arc : made) least = std::min(least, arc.cost);
        for (TableArc& arc : made) arc.cost -= least;
        key_.resize(made.size() * sizeof(TableArc) / sizeof(uint32_t));
        std::memcpy(key_.data(), made.data(), made.size() * sizeof(TableArc));
        uint32_t number = contents_.number(key_);
        if (number == content_states_.size()) {
            content_states_.push_back(new_state());
            add_arcs(content_states_.back(), made);
        }
        return {content_states_[number], least};
    }

    uint32_t new_state() {
        if (state_count == most_states_) throw TooLarge();
        return state_count++;
    }

    void add_arcs(uint32_t state, const Arcs& made) {
        arcs.insert(arcs.end(), made.begin(), made.end());
        sources.resize(arcs.size(), state);
    }

    // Many pairs of node and edit come out as one state. This bounds the time spent on those.
    static constexpr size_t WAYS_PER_STATE = 20;

    Tests tests_;
    std::vector<Edit> edits_;
    Numbers labels_, markers_;
    ContextAutomaton automaton_;
    size_t most_states_;
    Sequences edit_sets_, checks_, contents_;
    Numbers check_states_, content_states_;  // by the numbers in `checks_` and `contents_`
    std::map<std::tuple<uint32_t, uint32_t, uint32_t>, Way> before_;
    Memo<Ways> after_;  // by node and edit
    std::vector<Way> ways_;
    Numbers key_;
};

}  // namespace fstrules
