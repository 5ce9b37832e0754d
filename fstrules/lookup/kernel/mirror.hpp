// Turns a lattice round, so that its strings are spelled from their other end. It can leave out
// the paths that are too costly to be among the results.
#pragma once

#include <utility>

#include "lattice.hpp"

namespace fstrules {

class Mirror {
public:
    // It has every path that costs at most `bound`, and holds until the next call.
    const Lattice& of(const Lattice& lattice, Cost bound = NO_PATH) {
        mirrored_.clear(!lattice.backwards);
        if (lattice.root.cost > bound) return mirrored_;
        uint32_t root = lattice.root.node;
        latest_.assign(root + 1, NONE);
        entering_.cut(0);
        // The root becomes the end, and a node's edges in become its edges out.
        Entry made{lattice.root.cost, Lattice::END};
        for (uint32_t node = root + 1; node--;) {
            if (node != root) {
                if (latest_[node] == NONE) continue;
                edges_.cut(0);
                for (uint32_t at = latest_[node]; at != NONE; at = entering_[at].earlier)
                    edges_.push() = entering_[at].edge;
                made = mirrored_.add_node(edges_.data(), edges_.data() + edges_.size());
            }
            for (const Edge& edge : lattice.edges(node)) {
                if (made.cost + edge.cost > bound) continue;
                entering_.push() = {{made.cost + edge.cost, made.node, edge.label},
                                    latest_[edge.target]};
                latest_[edge.target] = entering_.size() - 1;
            }
        }
        mirrored_.root = made;
        return mirrored_;
    }

private:
    struct Entering {
        Edge edge;
        uint32_t earlier;  // another edge into the same node
    };

    Lattice mirrored_;
    std::vector<uint32_t> latest_;  // for each node, the last edge that was found to enter it
    Stack<Entering> entering_;
    Stack<Edge> edges_;
};

// A cost within which some lattices have at least so many paths, found without listing paths.
//
// Each edge but a node's best is a detour, and the best path through it differs from that through
// any other detour. So the cost of the k-th cheapest of these paths is such a bound.
class Bound {
public:
    // With 0 paths, there is no bound.
    void start(size_t paths) {
        paths_ = paths;
        costs_.clear();
    }

    void add(const Lattice& lattice) {
        if (!paths_) return;
        reached_.assign(lattice.size(), NO_PATH);
        count(reached_[lattice.root.node] = lattice.root.cost);
        for (uint32_t node = lattice.root.node; node; --node) {
            if (!(reached_[node] < cost())) continue;
            bool has_best = false;
            for (const Edge& edge : lattice.edges(node)) {
                Cost through = reached_[node] + edge.cost;
                reached_[edge.target] = std::min(reached_[edge.target], through);
                if (edge.cost > 0 || std::exchange(has_best, true)) count(through);
            }
        }
    }

    Cost cost() const { return paths_ && costs_.size() == paths_ ? costs_.front() : NO_PATH; }

private:
    void count(Cost path) {
        if (!(path < cost())) return;
        if (costs_.size() == paths_) {
            std::pop_heap(costs_.begin(), costs_.end());
            costs_.pop_back();
        }
        costs_.push_back(path);
        std::push_heap(costs_.begin(), costs_.end());
    }

    size_t paths_ = 0;
    std::vector<Cost> costs_;  // a heap of the cheapest paths so far, with the dearest on top
    std::vector<Cost> reached_;
};

}  // namespace fstrules
