// A weighted set of strings, as an acyclic graph. A lookup starts with the lattice of its input,
// and each factor turns one lattice into the next.
//
// Invariants: node 0 is the end; edges lead to lower numbers; every node lies on a whole path. A
// lattice therefore grows with the word, not with its readings, and has no dead ends.
#pragma once

#include <cmath>

#include "symbols.hpp"
#include "table.hpp"

namespace fstrules {

// Whole millionths, the precision that we print. Sums are exact, so ties are real ties.
using Cost = double;
constexpr Cost COST_UNIT = 1e6, NO_PATH = HUGE_VAL;

inline Cost cost_of(float weight) { return std::rint(weight * COST_UNIT); }

struct Edge {
    Cost cost;
    uint32_t target;
    Label label;
};

struct Edges {
    const Edge *first, *last;
    const Edge* begin() const { return first; }
    const Edge* end() const { return last; }
    size_t size() const { return last - first; }
};

// A node, and what it costs to get there. The node NONE stands for no path.
struct Entry {
    Cost cost;
    uint32_t node;
};

class Lattice {
public:
    static constexpr uint32_t END = 0;

    Entry root;
    bool backwards;  // whether its strings are spelled from their end

    void clear(bool is_backwards) {
        root = {0, NONE};
        backwards = is_backwards;
        edges_.clear();
        offsets_.assign(2, 0);
        lone_parents_.assign(1, END);
    }

    void spell(const std::vector<Token>& tokens) {
        clear(false);
        root.node = END;
        for (auto token = tokens.rbegin(); token != tokens.rend(); ++token) {
            Edge edge{0, root.node, token->label == IDENTITY ? token->written : token->label};
            root = add_node({&edge, &edge + 1});
        }
    }

    bool empty() const { return root.node == NONE; }
    uint32_t size() const { return offsets_.size() - 1; }
    Edges edges(uint32_t node) const {
        return {edges_.data() + offsets_[node], edges_.data() + offsets_[node + 1]};
    }

    // The way into a node with these edges. Many paths of a factor only copy the rest of the word,
    // each in other states. They get the same nodes here, so the next factor reads that rest once.
    [[gnu::always_inline]] Entry add_node(Edges edges) {
        if (edges.size() == 0) return {0, NONE};
        if (edges.size() > 1) {
            edges_.insert(edges_.end(), edges.first, edges.last);
            return {0, close_node()};
        }
        Edge edge = *edges.first;
        if (edge.label == EPSILON) return {edge.cost, edge.target};
        uint32_t parent = lone_parents_[edge.target];
        if (parent == END || edges_[offsets_[parent]].label != edge.label) {
            edges_.push_back({0, edge.target, edge.label});
            parent = close_node();
            lone_parents_[edge.target] = parent;
        }
        return {edge.cost, parent};
    }

    // Becomes `other`, spelled from its other end. The root of `other` is its last node.
    void mirror(const Lattice& other) {
        uint32_t last = other.size() - 1;
        backwards = !other.backwards;
        root = {other.root.cost, last};
        offsets_.assign(last + 3, 0);
        for (const Edge& edge : other.edges_) ++offsets_[last - edge.target + 2];
        for (size_t node = 2; node < offsets_.size(); ++node) offsets_[node] += offsets_[node - 1];
        edges_.resize(other.edges_.size());
        for (uint32_t node = 1; node <= last; ++node)
            for (const Edge& edge : other.edges(node))
                edges_[offsets_[last - edge.target + 1]++] = {edge.cost, last - node, edge.label};
        offsets_.pop_back();
    }

private:
    uint32_t close_node() {
        offsets_.push_back(edges_.size());
        lone_parents_.push_back(END);
        return size() - 1;
    }

    std::vector<Edge> edges_;
    std::vector<uint32_t> offsets_;  // where the edges of each node start
    // For each node, the latest node whose only edge leads to it; END if there is none.
    std::vector<uint32_t> lone_parents_;
};

}  // namespace fstrules
