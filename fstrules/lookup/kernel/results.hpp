// The lattices of all parts of a key, side by side, with each node's least cost to an end.
#pragma once

#include "lattice.hpp"

namespace fstrules {

class Results {
public:
    // The two nodes without edges.
    static constexpr uint32_t LISTED_END = 0, GUESSED_END = 1;

    std::vector<Entry> roots;

    void clear() {
        roots.clear();
        edges_.clear();
        offsets_.assign(3, 0);
        rests_.assign(2, 0);
    }

    // `lattice` is spelled from left to right.
    void add(const Lattice& lattice, bool guessed) {
        uint32_t shift = size() - 1, end = guessed ? GUESSED_END : LISTED_END;
        auto moved = [&](uint32_t node) { return node == Lattice::END ? end : node + shift; };
        for (uint32_t node = 1; node < lattice.size(); ++node) {
            Cost rest = NO_PATH;
            for (const Edge& edge : lattice.edges(node)) {
                edges_.push_back({edge.cost, moved(edge.target), edge.label});
                rest = std::min(rest, edge.cost + rests_[moved(edge.target)]);
            }
            offsets_.push_back(edges_.size());
            rests_.push_back(rest);
        }
        roots.push_back({lattice.root.cost, moved(lattice.root.node)});
    }

    uint32_t size() const { return rests_.size(); }
    Cost rest(uint32_t node) const { return rests_[node]; }
    Edges edges(uint32_t node) const {
        return {edges_.data() + offsets_[node], edges_.data() + offsets_[node + 1]};
    }

private:
    std::vector<Edge> edges_;
    std::vector<uint32_t> offsets_;
    std::vector<Cost> rests_;
};

}  // namespace fstrules
