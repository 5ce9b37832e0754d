// All outputs for one input, as an acyclic graph in which each node knows its least cost to an end.
// A node is a state at a place in the input, so the graph grows with the word, not its readings.
#pragma once

#include <cmath>

#include "symbols.hpp"
#include "table.hpp"

namespace fstrules {

// Whole millionths, the precision that we print. Sums are exact, so ties are real ties.
using Cost = double;
constexpr Cost COST_UNIT = 1e6, NO_PATH = HUGE_VAL;

struct Node {
    Cost rest;
    uint32_t first_edge;  // NONE at an end
    bool guessed;
    // While it is explored: whether it still is, and up to where the input has had a say in it.
    bool open;
    uint16_t seen;
};

struct Edge {
    Cost cost;
    uint32_t source, target, next;
    Label label;
};

struct Lattice {
    std::vector<Node> nodes;
    std::vector<Edge> edges;
    std::vector<uint32_t> roots;

    void clear() {
        nodes.clear();
        edges.clear();
        roots.clear();
    }

    uint32_t add_node(bool guessed) {
        nodes.push_back({NO_PATH, NONE, guessed, false, 0});
        return nodes.size() - 1;
    }

    bool has_path(uint32_t node) const { return nodes[node].rest != NO_PATH; }

    // All edges from `target` must be there already. Dead ends are left out.
    void link(uint32_t source, uint32_t target, Label label, float weight) {
        if (!has_path(target) || !std::isfinite(weight)) return;
        edges.push_back({std::rint(weight * COST_UNIT), source, target, NONE, label});
        attach(edges.size() - 1);
    }

    // Turns round all from `first_node` and `first_edge` on, so that `root` becomes the end.
    void reverse(uint32_t root, size_t first_node, size_t first_edge) {
        for (size_t node = first_node; node < nodes.size(); ++node) {
            nodes[node].rest = node == root ? 0 : NO_PATH;
            nodes[node].first_edge = NONE;
        }
        // An edge was made after all edges beyond it, so their reverse order suits the new graph.
        for (size_t index = edges.size(); index-- > first_edge;) {
            std::swap(edges[index].source, edges[index].target);
            attach(index);
        }
    }

private:
    void attach(uint32_t index) {
        Edge& edge = edges[index];
        Node& source = nodes[edge.source];
        edge.next = source.first_edge;
        source.first_edge = index;
        source.rest = std::min(source.rest, edge.cost + nodes[edge.target].rest);
    }
};

}  // namespace fstrules
