// One key of an archive, and the search of one input in it.
#pragma once

#include <optional>

#include "best.hpp"
#include "composer.hpp"

namespace fstrules {

constexpr size_t MAX_SYMBOLS = 10'000, MAX_RESULTS = 10'000;

enum Outcome { COMPLETE, TOO_LONG, TOO_MANY, TOO_HARD };

// See `Source` and `Part` in compiler/compiled.py.
enum Source { LISTED, COMPOUND, GUESS };
struct Part {
    std::vector<Factor> factors;
    int source;
    bool guessed, fallback;
};

enum Guess { ALWAYS, IF_UNKNOWN, NEVER };

// What a caller asks for.
struct Wanted {
    size_t n;     // the number of best outputs; 0 is all
    double beam;  // the most that an output may weigh more than the best
    int guess;

    bool operator==(const Wanted& other) const {
        return n == other.n && beam == other.beam && guess == other.guess;
    }
};

// Never changed once it is set up, so threads share it.
struct Transducer {
    const Image& image;
    const Symbols& symbols;
    Tokenizer tokenizer;
    std::vector<Part> parts;
    std::optional<Factor> listed;
    size_t longest_cascade = 0;
    bool reads_analyses;
    bool guesses_listed = true;

    Transducer(const Image& image, const Symbols& symbols, bool reads_analyses)
        : image(image), symbols(symbols), tokenizer(symbols), reads_analyses(reads_analyses) {}

    void add_part(int source, bool guessed, bool fallback) {
        parts.push_back({{}, source, guessed, fallback});
    }
    // To the part that was added last.
    void add_factor(Layout layout, uint32_t start, bool backwards, bool inverted) {
        parts.back().factors.push_back({Machine(image, layout), start, backwards, inverted});
        longest_cascade = std::max(longest_cascade, parts.back().factors.size());
    }
    void set_listed(Layout layout, uint32_t start, bool guesses) {
        guesses_listed = guesses;
        listed = {Machine(image, layout), start, false, false};
    }
    void add_long_input(Label label) { tokenizer.add(label); }

    // Whether an analysis starts with a string of the acceptor of listed lemmas.
    // The acceptor has the # of each compound, and the analysis may leave it out.
    bool lists(const std::vector<Token>& tokens) const {
        if (!listed || listed->start == NONE) return false;
        const Machine& machine = listed->machine;
        std::vector<uint32_t> states{listed->start}, reached;
        auto follow = [&](uint32_t state, Label label, std::vector<uint32_t>& targets) {
            Arcs arcs = machine.arcs(machine.state(state));
            const Arc* arc = arcs.first_reading(label);
            if (arc == arcs.end || arc->input != label) return;
            uint32_t target = arc->target;
            if (std::find(targets.begin(), targets.end(), target) == targets.end())
                targets.push_back(target);
        };
        for (Token token : tokens) {
            for (size_t at = 0, count = states.size(); at < count; ++at)
                follow(states[at], '#', states);
            reached.clear();
            for (uint32_t state : states) follow(state, token.label, reached);
            states.swap(reached);
            for (uint32_t state : states)
                if (std::isfinite(machine.state(state).final)) return true;
            if (states.empty()) break;
        }
        return false;
    }
};

struct Found {
    std::string text;
    double weight;
    bool guessed;
    std::vector<Span> tags;  // in the analysis, which is either the input or `text`
};

struct Answer {
    std::vector<Found> results;
    Outcome outcome;
};

// The working memory of one thread.
class Search {
public:
    explicit Search(const Transducer& transducer)
        : transducer_(transducer),
          composer_(transducer.symbols),
          lattices_(transducer.longest_cascade + 1),
          best_(transducer.symbols, results_) {}

    // Hands `take` the best outputs, one by one.
    template <class Take>
    Outcome run(std::string_view input, Wanted wanted, Take take) {
        transducer_.tokenizer.split(input.substr(0, MAX_INPUT_BYTES), tokens_);
        if (input.size() > MAX_INPUT_BYTES || tokens_.size() > MAX_SYMBOLS) return TOO_LONG;
        try {
            search_parts(wanted.guess);
            best_.start();
            Cost limit = NO_PATH;
            Output output;
            for (size_t count = 0; !wanted.n || count < wanted.n; ++count) {
                if (!best_.next(limit, output)) break;
                if (count == MAX_RESULTS) return TOO_MANY;
                if (count == 0) limit = output.cost + std::rint(wanted.beam * COST_UNIT);
                take(output);
            }
        } catch (TooHard) {
            return TOO_HARD;
        }
        return COMPLETE;
    }

    Answer answer(std::string_view input, Wanted wanted) {
        Answer answer;
        answer.outcome = run(input, wanted, [&](const Output& output) {
            answer.results.push_back(
                {std::string(output.text), output.cost / COST_UNIT + 0.0, output.guessed, {}});
            if (transducer_.reads_analyses)
                input_tags(answer.results.back().tags);
            else
                best_.tags_of(output, answer.results.back().tags);
        });
        return answer;
    }

    bool lists(std::string_view analysis) {
        transducer_.tokenizer.split(analysis, tokens_);
        return transducer_.lists(tokens_);
    }

private:
    static constexpr size_t MAX_INPUT_BYTES = 100 * MAX_SYMBOLS;

    void search_parts(int guess) {
        bool bars_guesses = !transducer_.guesses_listed && transducer_.lists(tokens_);
        results_.clear();
        applied_.clear();
        lattices_[0].spell(tokens_);
        // Parts are asked in rounds, and the first round with a result is the last.
        int last_round = guess == NEVER ? COMPOUND : GUESS;
        for (int round = LISTED; round <= last_round && results_.roots.empty(); ++round)
            for (const Part& part : transducer_.parts)
                if (round == round_of(part, guess) && !(bars_guesses && part.guessed)) search(part);
    }

    static int round_of(const Part& part, int guess) {
        if (guess != ALWAYS) return part.fallback ? GUESS : part.source;
        return part.fallback ? GUESS : LISTED;
    }

    // The whole cascade: each factor in turn rewrites the lattice.
    void search(const Part& part) {
        size_t done = 0;
        // Parts often start alike, and then the lattices of the previous one still hold.
        while (done < std::min(applied_.size(), part.factors.size()) &&
               *applied_[done] == part.factors[done])
            ++done;
        applied_.resize(done);
        for (; done < part.factors.size() && !lattices_[done].empty(); ++done) {
            const Factor& factor = part.factors[done];
            composer_.compose(facing(lattices_[done], factor.backwards), factor, lattices_[done + 1]);
            applied_.push_back(&factor);
        }
        if (!lattices_[done].empty()) results_.add(facing(lattices_[done], false), part.guessed);
    }

    const Lattice& facing(const Lattice& lattice, bool backwards) {
        if (lattice.backwards == backwards) return lattice;
        mirrored_.mirror(lattice);
        return mirrored_;
    }

    void input_tags(std::vector<Span>& spans) const {
        uint32_t start = 0;
        for (Token token : tokens_) {
            Letter room;
            uint32_t end = start + transducer_.symbols.text(token.written, room).size();
            if (transducer_.symbols.is_tag(token.label)) spans.push_back({start, end});
            start = end;
        }
    }

    const Transducer& transducer_;
    std::vector<Token> tokens_;
    Composer composer_;
    // The input, and what it became after each factor of `applied_`.
    std::vector<Lattice> lattices_;
    std::vector<const Factor*> applied_;
    Lattice mirrored_;
    Results results_;
    BestOutputs best_;
};

}  // namespace fstrules
