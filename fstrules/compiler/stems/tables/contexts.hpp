// The automaton that reads a word from a table's edge, and finds the context that decides.
//
// A node is the set of contexts that still match. With the contexts `epp _ #` and `C _ #`, both
// are open after `p` and `pp`, and `e` or any other letter then decides.
#pragma once

#include <deque>
#include <map>
#include <stdexcept>

#include "../../../lookup/kernel/sequences.hpp"

namespace fstrules {

using Numbers = std::vector<uint32_t>;
// A set of contexts, with one bit for each in their order of priority.
using Mask = Numbers;

// Reaches Python as OverflowError.
struct TooLarge : std::overflow_error {
    TooLarge() : std::overflow_error("too many states") {}
};

// A test of whether the letters at two positions are the same.
struct Comparison {
    uint32_t earlier, later;
    Mask asking, if_same, if_different;
};

// All that contexts ask of a word. See `_tests` in table_states.py. Letters go by number.
struct Tests {
    std::vector<std::vector<Mask>> by_letter;  // by position and letter: the contexts that pass
    // By position, and once more past the last: those with a letter still to test, and those that
    // pass if the word stops here.
    std::vector<Mask> pending, at_edge;
    std::vector<Comparison> comparisons;
    Numbers is_comparable;  // by letter
    // Traits are the states of an automaton. Whatever the rest of a word is, it acts as one of a
    // few `rests`, each a map from traits to traits. The first rest is the empty one.
    std::vector<Numbers> next_traits, rests;
    // By traits: the contexts that pass as they are, after some rest, and after every rest.
    std::vector<Mask> by_traits, possible, assured;
    Mask asking_traits;
    std::vector<Mask> by_history;  // by the marker that follows the word
    std::vector<Mask> alike;       // groups that ask the same of traits and history
};

inline void keep(Mask& mask, const Mask& other) {
    for (size_t word = 0; word < mask.size(); ++word) mask[word] &= other[word];
}

inline bool meet(const Mask& mask, const Mask& other) {
    for (size_t word = 0; word < mask.size(); ++word)
        if (mask[word] & other[word]) return true;
    return false;
}

// The number of the first context that all the masks have, or NONE.
template <class... Masks>
uint32_t first_of(const Mask& mask, const Masks&... others) {
    for (uint32_t word = 0; word < mask.size(); ++word)
        if (uint32_t bits = (mask[word] & ... & others[word])) {
            uint32_t number = 32 * word;
            for (; !(bits & 1); bits >>= 1) ++number;
            return number;
        }
    return NONE;
}

// It is deterministic, and built as far as it is walked.
class ContextAutomaton {
public:
    // What is known after some letters.
    struct Node {
        uint32_t position;  // how many were read; the width once no context asks about more
        uint32_t traits;
        Mask open;
        Numbers remembered;  // for each comparison under way, its earlier letter; else NONE
    };

    ContextAutomaton(const Tests& tests, size_t most_nodes)
        : tests_(tests), width_(tests.by_letter.size()), most_nodes_(most_nodes) {
        for (size_t position = 0; position <= width_; ++position) {
            std::map<Numbers, uint32_t> firsts;
            Numbers& like = like_.emplace_back();
            for (uint32_t letter = 0; letter < tests.is_comparable.size(); ++letter) {
                Numbers effects = position < width_ ? tests.by_letter[position][letter] : Mask{};
                for (const Numbers& next : tests.next_traits) effects.push_back(next[letter]);
                like.push_back(firsts.try_emplace(effects, letter).first->second);
            }
        }
    }

    uint32_t start(const Mask& open) {
        Node node{0, 0, open, Numbers(tests_.comparisons.size(), NONE)};
        return number(node);
    }

    const Node& operator[](uint32_t node) const { return nodes_[node]; }
    bool is_leaf(uint32_t node) const { return nodes_[node].position == width_; }
    size_t size() const { return nodes_.size(); }

    // By letter.
    const Numbers& children(uint32_t node) {
        Numbers& children = children_[node];
        if (!children.empty()) return children;
        const Node& parent = nodes_[node];
        bool compares = false;
        for (const Comparison& test : tests_.comparisons)
            compares |= (test.earlier == parent.position || test.later == parent.position) &&
                        meet(parent.open, test.asking);
        for (uint32_t like : like_[parent.position]) {
            uint32_t letter = children.size();
            if (like != letter && !compares) {
                children.push_back(children[like]);
                continue;
            }
            read(child_ = parent, letter);
            children.push_back(number(child_));
        }
        return children;
    }

private:
    void read(Node& node, uint32_t letter) const {
        node.traits = tests_.next_traits[node.traits][letter];
        if (node.position == width_) return;
        keep(node.open, tests_.by_letter[node.position][letter]);
        for (size_t at = 0; at < tests_.comparisons.size(); ++at) {
            const Comparison& test = tests_.comparisons[at];
            if (test.earlier == node.position) node.remembered[at] = letter;
            if (test.later != node.position) continue;
            bool same = node.remembered[at] == letter && tests_.is_comparable[letter];
            keep(node.open, same ? test.if_same : test.if_different);
            node.remembered[at] = NONE;
        }
        ++node.position;
    }

    // Forgets all that can no longer matter, so that nodes with one future are one node.
    uint32_t number(Node& node) {
        Mask& open = node.open;
        keep(open, tests_.possible[node.traits]);
        matched_ = open;
        for (size_t word = 0; word < open.size(); ++word)
            matched_[word] &= ~tests_.pending[node.position][word];
        // No context after the first certain match can decide. Of those that wait for the same
        // traits, only the first can.
        drop_after(first_of(matched_, tests_.assured[node.traits]), open, open);
        for (const Mask& group : tests_.alike) drop_after(first_of(matched_, group), group, open);

        if (!meet(open, tests_.pending[node.position])) node.position = width_;
        if (!meet(open, tests_.asking_traits)) node.traits = 0;
        key_.assign({node.position, node.traits});
        for (size_t at = 0; at < node.remembered.size(); ++at) {
            uint32_t& letter = node.remembered[at];
            if (letter != NONE && !meet(open, tests_.comparisons[at].asking)) letter = NONE;
            if (letter != NONE) key_.insert(key_.end(), {uint32_t(at), letter});
        }
        key_.insert(key_.end(), open.begin(), open.end());
        uint32_t found = numbers_.number(key_);
        if (found == nodes_.size()) {
            if (found == most_nodes_) throw TooLarge();
            nodes_.push_back(node);
            children_.emplace_back();
        }
        return found;
    }

    static void drop_after(uint32_t context, const Mask& among, Mask& open) {
        if (context == NONE) return;
        open[context / 32] &= ~among[context / 32] | ((uint32_t{2} << context % 32) - 1);
        for (size_t word = context / 32 + 1; word < open.size(); ++word) open[word] &= ~among[word];
    }

    const Tests& tests_;
    size_t width_, most_nodes_;
    // By position and letter: the first letter that does the same there, comparisons apart.
    std::vector<Numbers> like_;
    Sequences numbers_;
    // References to these outlive the addition of nodes.
    std::deque<Node> nodes_;
    std::deque<Numbers> children_;
    Node child_;
    Numbers key_;
    Mask matched_;
};

}  // namespace fstrules
