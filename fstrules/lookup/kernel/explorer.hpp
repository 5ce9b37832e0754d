// Runs an input through a machine and records its paths in a lattice. It goes depth first, so that
// a node's cost is known when it is left, even with negative weights.
#pragma once

#include "flags.hpp"
#include "lattice.hpp"
#include "machine.hpp"
#include "shortlist.hpp"

namespace fstrules {

constexpr int PLACE_BITS = 14, LAP_BITS = 3;
constexpr uint32_t MAX_LAPS = 5;  // times round a cycle that reads nothing, as in hfst-lookup
constexpr size_t MAX_NODES = 1'000'000, MAX_ARCS_TRIED = 4'000'000;
static_assert(STATE_BITS + SETTING_BITS + PLACE_BITS + LAP_BITS <= 64);

class Explorer {
public:
    Explorer(const Symbols& symbols, Lattice& lattice)
        : symbols_(symbols), lattice_(lattice), settings_(symbols.features()) {}

    void start_word() {
        lattice_.clear();
        settings_.tidy();
        shortlists_.tidy();
        work_ = 0;
    }

    // Adds the paths of one part. Its outputs read left to right, whichever way the part reads.
    void add(const Part& part, const std::vector<Token>& tokens) {
        if (part.start == NONE) return;
        part_ = &part;
        prepare_input(tokens);
        size_t first_edge = lattice_.edges.size();
        end_ = lattice_.add_node(part.guessed);
        lattice_.nodes[end_].rest = 0;
        uint32_t root = explore();
        if (!lattice_.has_path(root)) return;
        if (part.backwards) lattice_.reverse(root, end_, first_edge);
        lattice_.roots.push_back(part.backwards ? end_ : root);
    }

private:
    static constexpr uint16_t LOOKAHEAD = 2, ALL_INPUT = UINT16_MAX;
    static constexpr uint32_t MANY_ARCS = 12;

    struct Step {
        uint32_t state, setting;
        uint16_t place, laps;
        Label output;
        float weight;
        uint32_t arc;  // among those of the state that it leaves
    };
    struct Frame {
        Step step;  // that led here
        uint32_t node, first_step;
        uint32_t first_trial;    // NONE unless a shortlist is being learned
        uint32_t known_symbols;  // of the shortlist in use
    };
    struct Place {
        Token token;
        uint64_t ahead;
    };

    void prepare_input(const std::vector<Token>& tokens) {
        size_t size = tokens.size();
        constexpr uint64_t AT_END = 1;
        length_ = size;
        input_.resize(size + 1);
        input_[size] = {{EPSILON, EPSILON}, AT_END | AT_END << 32};
        for (size_t place = size; place--;) {
            Token token = tokens[part_->backwards ? size - 1 - place : place];
            uint64_t next = part_->machine.class_bit(token.label);
            input_[place] = {token, next | input_[place + 1].ahead << 32};
        }
    }

    uint32_t explore() {
        visited_.clear();
        steps_.clear();
        trials_.clear();
        uint32_t root = lattice_.add_node(part_->guessed);
        frames_.assign(1, {{}, root, 0, NONE, 0});
        offer({part_->start, 0, 0, 0, EPSILON, 0, 0});
        for (;;) {
            if (steps_.size() > frames_.back().first_step) {
                Step step = steps_.back();
                steps_.pop_back();
                take(step);
            } else if (frames_.size() > 1) {
                leave();
            } else {
                return root;
            }
        }
    }

    void take(Step& step) {
        // A step back to an open node closes a cycle, which is unrolled into copies of its nodes.
        for (; step.laps <= MAX_LAPS; ++step.laps) {
            uint64_t key = uint64_t{step.setting} << STATE_BITS | step.state;
            uint32_t& node = visited_[(key << PLACE_BITS | step.place) << LAP_BITS | step.laps];
            if (node == NONE) return enter(node = lattice_.add_node(part_->guessed), step);
            if (!lattice_.nodes[node].open) return arrive(step, node);
        }
        note(step.arc, ALL_INPUT);
    }

    void enter(uint32_t node, const Step& at) {
        if (node > MAX_NODES || work_ > MAX_ARCS_TRIED) throw TooHard();
        lattice_.nodes[node].open = true;
        lattice_.nodes[node].seen = at.place + LOOKAHEAD;
        size_t first_step = steps_.size();
        frames_.push_back({at, node, uint32_t(first_step), NONE, 0});
        State state = part_->machine.state(at.state);
        if (at.place == length_) lattice_.link(node, end_, EPSILON, state.final);
        try_arcs(state, at);
        if (steps_.size() > first_step + 1)
            for (size_t step = first_step; step < steps_.size(); ++step)
                part_->machine.prefetch_arcs(steps_[step].state);
    }

    void leave() {
        Frame frame = frames_.back();
        frames_.pop_back();
        lattice_.nodes[frame.node].open = false;
        if (frame.first_trial != NONE) {
            shortlists_.learn(keys_of(frame.step), frame.known_symbols, trials_, frame.first_trial);
            trials_.resize(frame.first_trial);
        }
        arrive(frame.step, frame.node);
    }

    void arrive(const Step& step, uint32_t target) {
        note(step.arc, lattice_.has_path(target) ? ALL_INPUT : lattice_.nodes[target].seen);
        Label label = symbols_.flag(step.output) ? EPSILON : step.output;
        lattice_.link(frames_.back().node, target, label, step.weight);
    }

    // An arc of the current state is ruled out by the input before `seen`, if at all.
    void note(uint32_t arc, uint16_t seen) {
        const Frame& frame = frames_.back();
        Node& node = lattice_.nodes[frame.node];
        node.seen = std::max(node.seen, seen);
        if (frame.first_trial != NONE) trials_.push_back({arc, uint32_t(seen - frame.step.place)});
    }

    void try_arcs(const State& state, const Step& at) {
        Arcs arcs = part_->machine.arcs(state);
        uint32_t silent = std::min(state.input_epsilons, state.count);
        while (silent < state.count && symbols_.flag(arcs.begin[silent].input)) ++silent;
        if (silent >= MANY_ARCS && try_shortlist(arcs, at)) return;
        Arcs reading = Arcs{arcs.begin + silent, arcs.end}.reading(input_[at.place].token.label);
        bool are_many = silent + reading.size() >= MANY_ARCS;
        if (silent < MANY_ARCS && are_many && try_shortlist(arcs, at)) return;
        for (uint32_t arc = 0; arc < silent; ++arc) try_arc(arcs, arc, at);
        for (const Arc* arc = reading.begin; arc != reading.end; ++arc)
            try_arc(arcs, arc - arcs.begin, at);
    }

    bool try_shortlist(Arcs arcs, const Step& at) {
        // With flags, the fate of an arc also depends on the way to it.
        if (symbols_.features()) return false;
        Shortlists::List list = shortlists_.find(keys_of(at));
        Frame& frame = frames_.back();
        frame.known_symbols = list.symbols;
        if (list.symbols < Shortlists::LONGEST) frame.first_trial = trials_.size();
        if (!list.symbols) return false;
        lattice_.nodes[frame.node].seen = at.place + list.symbols;
        for (auto arc = list.begin; arc != list.end; ++arc) __builtin_prefetch(arcs.begin + *arc);
        for (auto arc = list.begin; arc != list.end && *arc < arcs.size(); ++arc)
            try_arc(arcs, *arc, at);
        return true;
    }

    [[gnu::always_inline]] void try_arc(Arcs arcs, uint32_t index, const Step& at) {
        Arc arc = arcs.begin[index];
        Step step{arc.target, at.setting, at.place, at.laps, arc.output, arc.weight, index};
        ++work_;
        if (const Flag* flag = symbols_.flag(arc.input)) {
            step.setting = settings_.apply(at.setting, *flag);
            if (step.setting == NONE) return;
        } else if (arc.input != EPSILON) {
            if (step.place++ == length_) return;
            if (arc.output == IDENTITY || arc.output == UNKNOWN)
                step.output = input_[at.place].token.written;
            step.laps = 0;
        }
        if (!offer(step) && step.place > at.place) note(index, step.place + LOOKAHEAD);
    }

    [[gnu::always_inline]] bool offer(const Step& step) {
        uint64_t ahead = input_[step.place].ahead;
        part_->machine.prefetch(step.state);
        if ((part_->machine.lookahead(step.state) & ahead) != ahead) return false;
        steps_.push_back(step);
        return true;
    }

    Shortlists::Keys keys_of(const Step& at) const {
        Shortlists::Keys keys{mix(part_->machine.identity(), at.state)};
        for (size_t size = 1; size < keys.size(); ++size) {
            size_t place = std::min(at.place + size - 1, length_);
            keys[size] = mix(keys[size - 1], input_[place].token.label);
        }
        return keys;
    }

    const Symbols& symbols_;
    Lattice& lattice_;
    FlagSettings settings_;
    Shortlists shortlists_;
    const Part* part_ = nullptr;
    uint32_t end_ = NONE;
    size_t work_ = 0, length_ = 0;
    std::vector<Place> input_;
    std::vector<Step> steps_;
    std::vector<Frame> frames_;
    std::vector<Trial> trials_;
    Table visited_;
};

}  // namespace fstrules
