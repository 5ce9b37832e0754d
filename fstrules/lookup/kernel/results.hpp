// The lattices of all parts of a key, side by side. From any node, the best way on is free.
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
    }

    // `lattice` is spelled from left to right.
    void add(const Lattice& lattice, bool guessed) {
        if (lattice.empty()) return;
        uint32_t shift = size() - 1, end = guessed ? GUESSED_END : LISTED_END;
        auto moved = [&](uint32_t node) { return node == Lattice::END ? end : node + shift; };
        for (uint32_t node = 1; node < lattice.size(); ++node) {
            for (const Edge& edge : lattice.edges(node))
                edges_.push_back({edge.cost, moved(edge.target), edge.label});
            offsets_.push_back(edges_.size());
        }
        roots.push_back({lattice.root.cost, moved(lattice.root.node)});
    }

    uint32_t size() const { return offsets_.size() - 1; }
    Edges edges(uint32_t node) const {
        return {edges_.data() + offsets_[node], edges_.data() + offsets_[node + 1]};
    }

private:
    std::vector<Edge> edges_;
    std::vector<uint32_t> offsets_;
};

}  // namespace fstrules
