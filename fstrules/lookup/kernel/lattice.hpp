// A weighted set of strings, as an acyclic graph. A lookup starts with the lattice of its input,
// and each factor turns one lattice into the next.
//
// Invariants: node 0 is the end; edges lead to lower numbers; every node lies on a whole path. A
// lattice therefore grows with the word, not with its readings, and has no dead ends.
#pragma once

#include <cmath>

#include "stack.hpp"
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
        edges_.cut(0);
        nodes_.cut(0);
        nodes_.push().first_edge = 0;
        close_node();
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
    uint32_t size() const { return nodes_.size() - 1; }
    Edges edges(uint32_t node) const {
        return {edges_.data() + nodes_[node].first_edge, edges_.data() + nodes_[node + 1].first_edge};
    }

    // The way into a node with these edges. Many paths of a factor only copy the rest of the word,
    // each in other states. They get the same nodes here, so the next factor reads that rest once.
    [[gnu::always_inline]] Entry add_node(Edges edges) {
        if (edges.size() == 0) return {0, NONE};
        if (edges.size() > 1) {
            for (const Edge& edge : edges) edges_.push() = {edge.cost, edge.target, edge.label};
            return {0, close_node()};
        }
        const Edge& edge = *edges.first;
        if (edge.label == EPSILON) return {edge.cost, edge.target};
        if (nodes_[edge.target].lone_label != edge.label) {
            edges_.push() = {0, edge.target, edge.label};
            uint32_t parent = close_node();
            nodes_[edge.target].lone_parent = parent;
            nodes_[edge.target].lone_label = edge.label;
        }
        return {edge.cost, nodes_[edge.target].lone_parent};
    }

    // Becomes `other`, spelled from its other end. The root of `other` is its last node.
    void mirror(const Lattice& other) {
        uint32_t last = other.size() - 1;
        clear(!other.backwards);
        root = {other.root.cost, last};
        for (uint32_t node = 0; node < last; ++node) close_node();
        // A counting sort of the edges by their new source, which fills each range from its end.
        for (size_t edge = 0; edge < other.edges_.size(); ++edge)
            ++nodes_[last - other.edges_[edge].target].first_edge;
        for (uint32_t node = 1; node <= last + 1; ++node)
            nodes_[node].first_edge += nodes_[node - 1].first_edge;
        while (edges_.size() < other.edges_.size()) edges_.push();
        for (uint32_t node = 1; node <= last; ++node)
            for (const Edge& edge : other.edges(node)) {
                uint32_t place = --nodes_[last - edge.target].first_edge;
                edges_[place] = {edge.cost, last - node, edge.label};
            }
    }

private:
    struct Node {
        uint32_t first_edge;
        // The latest node whose only edge leads here, and that edge's label; or EPSILON.
        uint32_t lone_parent;
        Label lone_label;
    };

    // The last record of `nodes_` is the node that is being made.
    uint32_t close_node() {
        nodes_[size()].lone_label = EPSILON;
        nodes_.push().first_edge = edges_.size();
        return size() - 1;
    }

    Stack<Edge> edges_;
    Stack<Node> nodes_;
};

}  // namespace fstrules
