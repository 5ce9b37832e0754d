// One key of an archive, and the search of one input in it.
#pragma once

#include <optional>

#include "best.hpp"
#include "cascade.hpp"
#include "variants.hpp"

namespace fstrules {

constexpr size_t MAX_SYMBOLS = 10'000, MAX_RESULTS = 10'000;

enum Outcome { COMPLETE, TOO_LONG, TOO_MANY, TOO_HARD };

// See `Source` and `Part` in compiler/compiled.py.
enum Source { LISTED, COMPOUND, GUESS };
struct Part {
    std::vector<Group> groups;
    int source;
    bool guessed, fallback;
};

enum Guess { ALWAYS, IF_UNKNOWN, NEVER, NOT_EVEN_COMPOUNDS };

// What a caller asks for.
struct Wanted {
    size_t n;     // the number of best outputs; 0 is all
    double beam;  // the most that an output may weigh more than the best
    int guess;
    double relax;  // what a variant of a letter costs; negative if the input stands as it is

    bool operator==(const Wanted& other) const {
        return n == other.n && beam == other.beam && guess == other.guess && relax == other.relax;
    }
};

// Never changed once it is set up, so threads share it.
struct Transducer {
    const Image& image;
    const Symbols& symbols;
    Tokenizer tokenizer;
    std::vector<Part> parts;
    std::optional<Factor> listed;
    Variants variants;
    size_t longest_cascade = 0;
    bool reads_analyses;
    bool guesses_listed = true;

    Transducer(const Image& image, const Symbols& symbols, bool reads_analyses)
        : image(image), symbols(symbols), tokenizer(symbols), reads_analyses(reads_analyses) {}

    void add_part(int source, bool guessed, bool fallback) {
        parts.push_back({{}, source, guessed, fallback});
    }
    // Each adds to the part, or to the group, that was added last.
    void add_group(bool is_product) {
        parts.back().groups.push_back({{}, is_product});
        longest_cascade = std::max(longest_cascade, parts.back().groups.size());
    }
    void add_factor(Layout layout, uint32_t start, bool backwards, bool inverted) {
        parts.back().groups.back().factors.push_back(
            {Machine(image, layout), start, backwards, inverted});
    }
    void set_listed(Layout layout, uint32_t start, bool guesses) {
        guesses_listed = guesses;
        listed = {Machine(image, layout), start, false, false};
    }
    void add_long_input(Label label) { tokenizer.add(label); }
    void add_variant(std::string_view typed, std::string_view meant) {
        std::vector<Token> sides[2];
        tokenizer.split(typed, sides[0]);
        tokenizer.split(meant, sides[1]);
        variants.add(sides[0], sides[1]);
    }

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
          cascade_(transducer.symbols, transducer.longest_cascade),
          found_(transducer.parts.size()),
          best_(transducer.symbols, results_) {}

    // Hands `take` the best outputs, one by one.
    template <class Take>
    Outcome run(std::string_view input, Wanted wanted, Take take) {
        transducer_.tokenizer.split(input.substr(0, MAX_INPUT_BYTES), tokens_);
        if (input.size() > MAX_INPUT_BYTES || tokens_.size() > MAX_SYMBOLS) return TOO_LONG;
        try {
            search_parts(wanted.guess, wanted.relax);
            return rank(wanted, take);
        } catch (TooHard) {
            return TOO_HARD;
        }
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

    void search_parts(int guess, double relax) {
        bool bars_guesses = !transducer_.guesses_listed && transducer_.lists(tokens_);
        found_count_ = 0;
        // A guess can be made of any spelling, so only listed words are looked for under others.
        std::optional<bool> is_relaxed;
        auto apply = [&](const Part& part, Lattice& outputs) {
            bool relaxes = relax >= 0 && part.source != GUESS && !part.fallback;
            if (is_relaxed != relaxes) {
                Lattice& input = cascade_.start();
                if (relaxes)
                    transducer_.variants.spell(tokens_, cost_of(relax), input);
                else
                    input.spell(tokens_);
                is_relaxed = relaxes;
            }
            return cascade_.apply(part.groups, outputs);
        };
        // Parts are asked in rounds, and the first round with a result is the last.
        int last_round = guess == NOT_EVEN_COMPOUNDS ? LISTED : guess == NEVER ? COMPOUND : GUESS;
        for (int round = LISTED; round <= last_round && !found_count_; ++round)
            for (const Part& part : transducer_.parts)
                if (round == round_of(part, guess) && !(bars_guesses && part.guessed) &&
                    apply(part, found_[found_count_].lattice))
                    found_[found_count_++].guessed = part.guessed;
    }

    static int round_of(const Part& part, int guess) {
        if (guess != ALWAYS) return part.fallback ? GUESS : part.source;
        return part.fallback ? GUESS : LISTED;
    }

    // A guesser's lattice holds thousands of readings, so only its best paths are ranked. Several
    // paths can spell one output; where that leaves too few outputs, more paths are taken.
    template <class Take>
    Outcome rank(Wanted wanted, Take take) {
        size_t given = 0;
        Cost limit = NO_PATH;
        for (size_t paths = 2 * wanted.n;; paths *= 8) {
            Cost bound = std::min(limit, collect(paths > MAX_RESULTS ? 0 : paths));
            best_.start();
            Output output;
            for (size_t count = 0; best_.next(std::min(limit, bound), output); ++count) {
                if (count < given) continue;
                if (count == MAX_RESULTS) return TOO_MANY;
                if (count == 0) limit = output.cost + std::rint(wanted.beam * COST_UNIT);
                take(output);
                if (++given == wanted.n) return COMPLETE;
            }
            if (!(bound < limit)) return COMPLETE;
        }
    }

    // Fills `results_` with so many best paths, or with all for 0. Returns the cost up to which
    // no path is missing.
    Cost collect(size_t paths) {
        bound_.start(paths);
        for (size_t part = 0; part < found_count_; ++part)
            if (found_[part].lattice.backwards) bound_.add(found_[part].lattice);
        results_.clear();
        for (size_t part = 0; part < found_count_; ++part) {
            const auto& [lattice, guessed] = found_[part];
            results_.add(lattice.backwards ? mirror_.of(lattice, bound_.cost()) : lattice, guessed);
        }
        return bound_.cost();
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
    Cascade cascade_;
    // The outputs of the parts that have any.
    struct Outputs {
        Lattice lattice;
        bool guessed;
    };
    std::vector<Outputs> found_;
    size_t found_count_ = 0;
    Bound bound_;
    Mirror mirror_;
    Results results_;
    BestOutputs best_;
};

}  // namespace fstrules
