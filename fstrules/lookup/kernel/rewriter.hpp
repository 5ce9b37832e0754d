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
        uint32_t output;  // as in `Move`; NONE if only the lattice moves
    };

    void find_pairs(const Lattice& input, Product& product, uint32_t start) {
        visited_.clear();
        pairs_.cut(0);
        links_.cut(0);
        order_.cut(0);
        waiting_.assign(input.size(), NONE);
        pairs_.push().result = {0, Lattice::END};
        pair_of(input.root.node, start);
        size_t work = 0;
        for (uint32_t node = input.root.node + 1; node--;) {
            if (pairs_.size() > MAX_PAIRS) throw TooHard();
            // In three rounds, so that the waits for memory overlap.
            Edges edges = input.edges(node);
            const Edge last{0, Lattice::END, END_OF_INPUT};
            if (node == Lattice::END) edges = {&last, &last + 1};
            for (uint32_t pair = waiting_[node]; pair != NONE; pair = pairs_[pair].next)
                for (const Edge& edge : edges) product.prefetch(pairs_[pair].state, edge.label);
            moves_.cut(0);
            for (uint32_t pair = waiting_[node]; pair != NONE; pair = pairs_[pair].next)
                for (const Edge& edge : edges)
                    if (edge.label != EPSILON) {
                        if (++work > MAX_ARCS_TRIED) throw TooHard();
                        Product::Moves moves = product.moves(pairs_[pair].state, edge.label);
                        product.prefetch(moves_.push() = moves);
                    }
            const Product::Moves* moves = moves_.data();
            for (uint32_t pair = waiting_[node]; pair != NONE; pair = pairs_[pair].next) {
                order_.push() = pair;
                pairs_[pair].first_link = links_.size();
                for (const Edge& edge : edges)
                    if (edge.label != EPSILON)
                        add_links(edge, product, *moves++);
                    else
                        add_link(edge.cost, pair_of(edge.target, pairs_[pair].state), NONE);
            }
        }
    }

    void add_links(const Edge& edge, const Product& product, Product::Moves moves) {
        for (uint32_t number = moves.first; number < moves.last; ++number) {
            const Move& move = product.move(number);
            uint32_t pair = edge.label == END_OF_INPUT ? LAST : pair_of(edge.target, move.target);
            add_link(edge.cost + move.cost, pair, move.output);
        }
        if (links_.size() > MAX_ARCS_TRIED) throw TooHard();
    }

    void add_link(Cost cost, uint32_t pair, uint32_t output) {
        links_.push() = {cost, pair, output};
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
        if (link.output != NONE) {
            Sequence labels = product.output(link.output);
            for (size_t place = labels.size(); place-- > 1;)
                node = output.before(node, labels[place]);
            if (labels.size()) first = labels[0];
        }
        edges_.push() = {link.cost + cost, node, first};
    }

    Table visited_;                  // from a node and a state to their pair
    std::vector<uint32_t> waiting_;  // the first pair of each node
    Stack<Pair> pairs_;
    Stack<Link> links_;
    Stack<uint32_t> order_;        // the pairs, as their links were made
    Stack<Product::Moves> moves_;  // of one node's pairs and edges
    Stack<Edge> edges_;
};

}  // namespace fstrules
