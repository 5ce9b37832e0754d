// The automaton that reads a word from a table's edge, and finds the context that decides.
//
// A node is the set of contexts that still match. With the contexts `epp _ #` and `C _ #`, both
// are open after `p` and `pp`, and `e` or any other letter then decides.
#pragma once

#include <deque>
#include <map>
#include <stdexcept>

#include "../../../lookup/kernel/sequences.hpp"
#include "../../../portable.hpp"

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
    Numbers groups;                // by context: its place in `alike`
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
        if (uint32_t bits = (mask[word] & ... & others[word])) return 32 * word + lowest_bit(bits);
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

    // Most letters lead to the same few nodes.
    struct Children {
        Numbers nodes;   // each once
        Numbers places;  // by letter: where its node is among those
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

    const Children& children(uint32_t node) {
        Children& children = children_[node];
        if (!children.nodes.empty()) return children;
        const Node& parent = nodes_[node];
        const Numbers& like = like_[parent.position];
        under_way_.clear();
        for (uint32_t at = 0; at < tests_.comparisons.size(); ++at) {
            const Comparison& test = tests_.comparisons[at];
            bool is_here = test.earlier == parent.position || test.later == parent.position;
            if (is_here && meet(parent.open, test.asking)) under_way_.push_back(at);
        }
        by_like_.assign(like.size(), NONE);
        children.places.resize(like.size());
        for (uint32_t letter = 0; letter < like.size(); ++letter) {
            uint32_t own = NONE;
            uint32_t& place = is_compared(parent, letter) ? own : by_like_[like[letter]];
            if (place == NONE) {
                read(child_ = parent, letter);
                Numbers& nodes = children.nodes;
                uint32_t child = number(child_);
                place = std::find(nodes.begin(), nodes.end(), child) - nodes.begin();
                if (place == nodes.size()) nodes.push_back(child);
            }
            children.places[letter] = place;
        }
        return children;
    }

private:
    // Whether a comparison may set this letter apart from those that are like it.
    bool is_compared(const Node& node, uint32_t letter) const {
        for (uint32_t at : under_way_) {
            const Comparison& test = tests_.comparisons[at];
            const Mask& passing = tests_.by_letter[node.position][letter];
            if (test.later == node.position ? node.remembered[at] == letter
                                            : first_of(node.open, passing, test.asking) != NONE)
                return true;
        }
        return false;
    }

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
        for (uint32_t first; (first = first_of(matched_, open)) != NONE;) {
            const Mask& group = tests_.alike[tests_.groups[first]];
            drop_after(first, group, open);
            matched_[first / 32] ^= uint32_t{1} << first % 32;
        }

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
    std::deque<Children> children_;
    Node child_;
    Numbers key_, under_way_, by_like_;
    Mask matched_;
};

}  // namespace fstrules
