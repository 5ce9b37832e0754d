// Composes a lattice with a `Product`, and keeps the output side.
//
// Every move reads a symbol, so the pairs of node and state can be met in the order of the nodes.
// One pass from the root finds the pairs, and one pass back makes nodes of those that reach an end.
#pragma once

#include "product.hpp"

namespace fstrules {

class Rewriter {
public:
    // `input` must be spelled in the direction that the product reads.
    void rewrite(const Lattice& input, Product& product, uint32_t start, Lattice& output) {
        find_pairs(input, product, start);
        output.clear(input.backwards);
        size_t link = links_.size();
        for (size_t turn = order_.size(); turn--;) {
            Pair& pair = pairs_[order_[turn]];
            edges_.cut(0);
            while (link > pair.first_link) add_edge(links_[--link], product, output);
            pair.result = output.add_node(edges_.data(), edges_.data() + edges_.size());
        }
        Entry first = pairs_[FIRST].result;
        output.root = {input.root.cost + first.cost, first.node};
    }

private:
    // The pair after the end of the input, and the one at its start.
    static constexpr uint32_t LAST = 0, FIRST = 1;

    struct Pair {
        Entry result;  // what it became in the output
        uint32_t state;
        uint32_t next;  // the next pair of the same node
        uint32_t first_link;
    };
    struct Link {
        Cost cost;
        uint32_t pair;
        uint32_t move;  // NONE if only the lattice moves
    };

    void find_pairs(const Lattice& input, Product& product, uint32_t start) {
        visited_.clear();
        pairs_.cut(0);
        links_.cut(0);
        order_.cut(0);
        waiting_.assign(input.size(), NONE);
        pairs_.push().result = {0, Lattice::END};
        pair_of(input.root.node, start);
        for (uint32_t node = input.root.node + 1; node--;)
            for (uint32_t pair = waiting_[node]; pair != NONE; pair = pairs_[pair].next) {
                if (pairs_.size() > MAX_PAIRS || links_.size() > MAX_ARCS_TRIED) throw TooHard();
                order_.push() = pair;
                pairs_[pair].first_link = links_.size();
                add_links(input, node, product, pairs_[pair].state);
            }
    }

    void add_links(const Lattice& input, uint32_t node, Product& product, uint32_t state) {
        if (node == Lattice::END) {
            auto [number, last] = product.moves(state, END_OF_INPUT);
            for (; number < last; ++number) links_.push() = {product.move(number).cost, LAST, number};
        }
        for (const Edge& edge : input.edges(node)) {
            if (edge.label == EPSILON) {
                uint32_t pair = pair_of(edge.target, state);
                links_.push() = {edge.cost, pair, NONE};
                continue;
            }
            auto [number, last] = product.moves(state, edge.label);
            for (; number < last; ++number) {
                const Move& move = product.move(number);
                uint32_t pair = pair_of(edge.target, move.target);
                links_.push() = {edge.cost + move.cost, pair, number};
            }
        }
    }

    uint32_t pair_of(uint32_t node, uint32_t state) {
        uint32_t& pair = visited_[uint64_t{state} << 32 | node];
        if (pair == NONE) {
            Pair& added = pairs_.push();
            added.state = state;
            added.next = waiting_[node];
            pair = waiting_[node] = pairs_.size() - 1;
        }
        return pair;
    }

    void add_edge(const Link& link, const Product& product, Lattice& output) {
        auto [cost, node] = pairs_[link.pair].result;
        if (node == NONE) return;
        Label first = EPSILON;
        if (link.move != NONE) {
            Sequence labels = product.output(product.move(link.move));
            for (size_t place = labels.size(); place-- > 1;) node = output.before(node, labels[place]);
            if (labels.size()) first = labels[0];
        }
        edges_.push() = {link.cost + cost, node, first};
    }

    Table visited_;                  // from a node and a state to their pair
    std::vector<uint32_t> waiting_;  // the first pair of each node
    Stack<Pair> pairs_;
    Stack<Link> links_;
    Stack<uint32_t> order_;  // the pairs, as their links were made
    Stack<Edge> edges_;
};

}  // namespace fstrules
