// All outputs for one input, as an acyclic graph in which each node knows its least cost to an end.
// A node is a state at a place in the input, so the graph grows with the word, not with its
// readings.
#pragma once

#include "flags.hpp"
#include "machine.hpp"

namespace fstrules {

// Whole millionths, the precision that we print. Sums are exact, so ties are real ties.
using Cost = double;
constexpr Cost COST_UNIT = 1e6, NO_PATH = HUGE_VAL;

constexpr int PLACE_BITS = 14, LAP_BITS = 3;
constexpr uint32_t MAX_LAPS = 5;  // times round a cycle that reads nothing, as in hfst-lookup
constexpr size_t MAX_LATTICE_STEPS = 4'000'000;
static_assert(STATE_BITS + SETTING_BITS + PLACE_BITS + LAP_BITS <= 64);

struct Node {
    Cost rest;
    uint32_t first_edge;  // NONE at an end
    bool guessed, open;
};

struct Edge {
    Cost cost;
    uint32_t source, target, next;
    Label label;
};

class Lattice {
public:
    std::vector<Node> nodes;
    std::vector<Edge> edges;
    std::vector<uint32_t> roots;

    explicit Lattice(const Symbols& symbols) : symbols_(symbols), settings_(symbols.features()) {}

    void clear() {
        nodes.clear();
        edges.clear();
        roots.clear();
        settings_.tidy();
        work_ = 0;
    }

    // Adds the paths of one part. Its outputs read left to right, whichever way the part reads.
    void add(const Part& part, const std::vector<Token>& tokens) {
        if (part.start == NONE) return;
        part_ = &part;
        prepare_input(tokens);
        size_t first_edge = edges.size();
        end_ = new_node();
        nodes[end_].rest = 0;
        uint32_t root = explore();
        if (nodes[root].rest == NO_PATH) return;
        if (part.backwards) reverse(root, first_edge);
        roots.push_back(part.backwards ? end_ : root);
    }

private:
    struct Step {
        uint32_t state, setting;
        uint16_t place, laps;
        Label output;
        float weight;
    };
    struct Frame {
        uint32_t node, first_step;
        Label output;  // of the step that led here
        float weight;
    };
    struct Place {
        Token token;
        uint64_t ahead;
    };

    void prepare_input(const std::vector<Token>& tokens) {
        size_t size = tokens.size();
        constexpr uint64_t AT_END = 1;
        input_.resize(size + 1);
        input_[size] = {{EPSILON, EPSILON}, AT_END | AT_END << 32};
        for (size_t place = size; place--;) {
            Token token = tokens[part_->backwards ? size - 1 - place : place];
            input_[place] = {token,
                             part_->machine.class_bit(token.label) | input_[place + 1].ahead << 32};
        }
    }

    uint32_t new_node() {
        nodes.push_back({NO_PATH, NONE, part_->guessed, false});
        return nodes.size() - 1;
    }

    // Depth first, so that a node's cost is known when it closes, even with negative weights.
    uint32_t explore() {
        visited_.clear();
        steps_.clear();
        frames_.clear();
        uint32_t root = new_node();
        frames_.push_back({root, 0, EPSILON, 0});
        offer({part_->start, 0, 0, 0, EPSILON, 0});
        for (;;) {
            Frame frame = frames_.back();
            if (steps_.size() > frame.first_step) {
                Step step = steps_.back();
                steps_.pop_back();
                take(frame.node, step);
                continue;
            }
            frames_.pop_back();
            if (frames_.empty()) return root;
            nodes[frame.node].open = false;
            link(frames_.back().node, frame.node, frame.output, frame.weight);
        }
    }

    void take(uint32_t source, Step step) {
        // A step back to an open node closes a cycle, which is unrolled into copies of its nodes.
        for (; step.laps <= MAX_LAPS; ++step.laps) {
            uint64_t key = uint64_t{step.setting} << STATE_BITS | step.state;
            uint32_t& node = visited_[(key << PLACE_BITS | step.place) << LAP_BITS | step.laps];
            if (node == NONE) return enter(node = new_node(), step);
            if (!nodes[node].open) return link(source, node, step.output, step.weight);
        }
    }

    void enter(uint32_t node, const Step& at) {
        nodes[node].open = true;
        frames_.push_back({node, uint32_t(steps_.size()), at.output, at.weight});
        State state = part_->machine.state(at.state);
        Arcs arcs = part_->machine.arcs(state);
        for (; arcs.begin != arcs.end; ++arcs.begin) {
            Arc arc = *arcs.begin;
            uint32_t setting = at.setting;
            if (arc.input != EPSILON) {
                const Flag* flag = symbols_.flag(arc.input);
                if (!flag) break;
                setting = settings_.apply(setting, *flag);
            }
            ++work_;
            if (setting != NONE)
                offer({arc.target, setting, at.place, at.laps, arc.output, arc.weight});
        }
        if (at.place + 1u == input_.size())
            link(node, end_, EPSILON, state.final);
        else
            read_token(arcs, at);
        if (work_ > MAX_LATTICE_STEPS) throw TooHard();
    }

    void read_token(Arcs arcs, const Step& at) {
        Token token = input_[at.place].token;
        Label last = token.label == IDENTITY ? UNKNOWN : token.label;
        for (const Arc* arc = arcs.first_reading(token.label);
             arc != arcs.end && arc->input <= last; ++arc) {
            Label output =
                arc->output == IDENTITY || arc->output == UNKNOWN ? token.written : arc->output;
            ++work_;
            offer({arc->target, at.setting, uint16_t(at.place + 1), 0, output, arc->weight});
        }
    }

    void offer(const Step& step) {
        uint64_t ahead = input_[step.place].ahead;
        part_->machine.prefetch(step.state);
        if ((part_->machine.lookahead(step.state) & ahead) == ahead) steps_.push_back(step);
    }

    void link(uint32_t source, uint32_t target, Label output, float weight) {
        if (nodes[target].rest == NO_PATH || !std::isfinite(weight)) return;
        Label label = symbols_.flag(output) ? EPSILON : output;
        edges.push_back({std::rint(weight * COST_UNIT), source, target, NONE, label});
        attach(edges.size() - 1);
    }

    void attach(uint32_t index) {
        Edge& edge = edges[index];
        Node& source = nodes[edge.source];
        edge.next = source.first_edge;
        source.first_edge = index;
        source.rest = std::min(source.rest, edge.cost + nodes[edge.target].rest);
    }

    // An edge was made after all edges beyond it, so their reverse order suits the reversed graph.
    void reverse(uint32_t root, size_t first_edge) {
        for (size_t node = end_; node < nodes.size(); ++node) {
            nodes[node].rest = node == root ? 0 : NO_PATH;
            nodes[node].first_edge = NONE;
        }
        for (size_t index = edges.size(); index-- > first_edge;) {
            std::swap(edges[index].source, edges[index].target);
            attach(index);
        }
    }

    const Symbols& symbols_;
    FlagSettings settings_;
    const Part* part_ = nullptr;
    uint32_t end_ = NONE;
    size_t work_ = 0;
    std::vector<Place> input_;
    std::vector<Step> steps_;
    std::vector<Frame> frames_;
    Table visited_;
};

}  // namespace fstrules
