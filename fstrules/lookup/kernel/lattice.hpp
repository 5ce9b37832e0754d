// A weighted set of strings, as an acyclic graph. A lookup starts with the lattice of its input,
// and each factor turns one lattice into the next.
//
// Invariants: node 0 is the end; edges lead to lower numbers; every node lies on a whole path; a
// node's cheapest edge costs nothing; no two nodes have the same edges. So a lattice has no dead
// ends, the cost of its root is that of its best string, and what many strings share is read once.
#pragma once

#include <cmath>
#include <tuple>

#include "../../portable.hpp"
#include "stack.hpp"
#include "symbols.hpp"
#include "table.hpp"

namespace fstrules {

// Whole millionths, the precision that we print. Sums are exact, so ties are real ties.
using Cost = double;
constexpr Cost COST_UNIT = 1e6, NO_PATH = HUGE_VAL;

// The work that one factor may take for one input.
constexpr size_t MAX_PAIRS = 1'000'000, MAX_ARCS_TRIED = 4'000'000;

inline Cost cost_of(float weight) { return std::rint(weight * COST_UNIT); }

struct Edge {
    Cost cost;
    uint32_t target;
    Label label;
};

using Edges = Range<Edge>;

// A node, and what it costs to get there. The node NONE stands for no path.
struct Entry {
    Cost cost;
    uint32_t node;
};

class Lattice {
public:
    static constexpr uint32_t END = 0;

    Entry root{0, NONE};
    bool backwards = false;  // whether its strings are spelled from their end

    void clear(bool is_backwards) {
        root = {0, NONE};
        backwards = is_backwards;
        numbers_.clear();
        edges_.cut(0);
        nodes_.cut(0);
        nodes_.push().first_edge = 0;
        close_node();
    }

    void spell(const std::vector<Token>& tokens) {
        clear(false);
        root.node = END;
        for (auto token = tokens.rbegin(); token != tokens.rend(); ++token)
            root.node = before(root.node, token->label == IDENTITY ? token->written : token->label);
    }

    bool empty() const { return root.node == NONE; }
    uint32_t size() const { return nodes_.size() - 1; }
    Edges edges(uint32_t node) const {
        return {edges_.data() + nodes_[node].first_edge,
                edges_.data() + nodes_[node + 1].first_edge};
    }

    // The node whose only edge has this label and target.
    ALWAYS_INLINE uint32_t before(uint32_t target, Label label) {
        // Most nodes have one such parent, which is then found without hashing.
        Node& child = nodes_[target];
        if (child.lone_label == label) return child.lone_parent;
        Edge edge{0, target, label};
        if (child.lone_label != EPSILON) return node_with({&edge, &edge + 1});
        child.lone_label = label;
        child.lone_parent = size();
        edges_.push() = {0, target, label};
        return close_node();
    }

    // The way into the node with these edges, which it reorders.
    ALWAYS_INLINE Entry add_node(Edge* first, Edge* last) {
        if (first == last) return {0, NONE};
        if (last - first > 1) last = distinct(first, last);
        if (last - first == 1)
            return {first->cost,
                    first->label ? before(first->target, first->label) : first->target};
        Cost least = NO_PATH;
        for (Edge* edge = first; edge != last; ++edge) least = std::min(least, edge->cost);
        for (Edge* edge = first; edge != last; ++edge) edge->cost -= least;
        return {least, node_with({first, last})};
    }

private:
    struct Node {
        uint32_t first_edge;
        // The first node whose only edge leads here, and that edge's label; or EPSILON.
        uint32_t lone_parent;
        Label lone_label;
    };

    static Edge* distinct(Edge* first, Edge* last) {
        auto key = [](const Edge& edge) { return uint64_t{edge.label} << 32 | edge.target; };
        std::sort(first, last, [&](const Edge& a, const Edge& b) { return key(a) < key(b); });
        Edge* kept = first;
        for (Edge* edge = first + 1; edge != last; ++edge) {
            if (key(*edge) == key(*kept))
                kept->cost = std::min(kept->cost, edge->cost);
            else
                *++kept = *edge;
        }
        return kept + 1;
    }

    uint32_t node_with(Edges wanted) {
        uint64_t key = 0;
        for (const Edge& edge : wanted) {
            uint64_t cost = load<uint64_t>(reinterpret_cast<const char*>(&edge.cost));
            key = mix(key ^ cost, uint64_t{edge.label} << 32 | edge.target);
        }
        auto same = [](const Edge& a, const Edge& b) {
            return a.cost == b.cost && a.target == b.target && a.label == b.label;
        };
        uint32_t& node = numbers_[key];
        if (node != NONE) {
            Edges known = edges(node);
            if (std::equal(known.first, known.last, wanted.first, wanted.last, same)) return node;
        }
        for (const Edge& edge : wanted) edges_.push() = {edge.cost, edge.target, edge.label};
        return node = close_node();
    }

    // The last record of `nodes_` is the node that is being made.
    uint32_t close_node() {
        nodes_[size()].lone_label = EPSILON;
        nodes_.push().first_edge = edges_.size();
        return size() - 1;
    }

    Stack<Edge> edges_;
    Stack<Node> nodes_;
    Table numbers_;  // from a hash of a node's edges
};

}  // namespace fstrules
