// One key of an archive, and the search of one input in it.
#pragma once

#include <optional>

#include "best.hpp"
#include "explorer.hpp"

namespace fstrules {

constexpr size_t MAX_SYMBOLS = 10'000, MAX_RESULTS = 10'000;
static_assert(MAX_SYMBOLS < 1 << PLACE_BITS);

enum Outcome { COMPLETE, TOO_LONG, TOO_MANY, TOO_HARD };

// Never changed once it is set up, so threads share it.
struct Transducer {
    const Image& image;
    const Symbols& symbols;
    Tokenizer tokenizer;
    std::vector<Part> parts;
    std::optional<Part> listed;
    bool reads_analyses;
    bool guesses_listed = true;

    Transducer(const Image& image, const Symbols& symbols, bool reads_analyses)
        : image(image), symbols(symbols), tokenizer(symbols), reads_analyses(reads_analyses) {}

    void add_part(Layout layout, uint32_t start, bool backwards, bool guessed, bool fallback) {
        parts.push_back({Machine(image, layout), start, backwards, guessed, fallback});
    }
    void set_listed(Layout layout, uint32_t start, bool guesses) {
        guesses_listed = guesses;
        listed = {Machine(image, layout), start, false, false, false};
    }
    void add_long_input(Label label) { tokenizer.add(label); }

    // Whether an analysis starts with a string of the acceptor of listed lemmas.
    bool lists(const std::vector<Token>& tokens) const {
        if (!listed || listed->start == NONE) return false;
        State state = listed->machine.state(listed->start);
        for (Token token : tokens) {
            Arcs arcs = listed->machine.arcs(state).reading(token.label);
            if (!arcs.size()) return false;
            state = listed->machine.state(arcs.begin->target);
            if (std::isfinite(state.final)) return true;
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
          explorer_(transducer.symbols, lattice_),
          best_(transducer.symbols, lattice_) {}

    // Hands `take` the `n` best outputs (0 is all) that weigh at most `beam` more than the best.
    template <class Take>
    Outcome run(std::string_view input, size_t n, double beam, Take take) {
        transducer_.tokenizer.split(input.substr(0, MAX_INPUT_BYTES), tokens_);
        if (input.size() > MAX_INPUT_BYTES || tokens_.size() > MAX_SYMBOLS) return TOO_LONG;
        bool known_only = !transducer_.guesses_listed && transducer_.lists(tokens_);
        try {
            explorer_.start_word();
            for (bool fallback : {false, true}) {
                if (!lattice_.roots.empty()) break;
                for (const Part& part : transducer_.parts)
                    if (part.fallback == fallback && !(known_only && part.guessed))
                        explorer_.add(part, tokens_);
            }
            best_.start();
            Cost limit = NO_PATH;
            Output output;
            for (size_t count = 0; (n == 0 || count < n) && best_.next(limit, output); ++count) {
                if (count == MAX_RESULTS) return TOO_MANY;
                if (count == 0) limit = output.cost + std::rint(beam * COST_UNIT);
                take(output);
            }
        } catch (TooHard) {
            return TOO_HARD;
        }
        return COMPLETE;
    }

    Answer answer(std::string_view input, size_t n, double beam) {
        Answer answer;
        answer.outcome = run(input, n, beam, [&](const Output& output) {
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
    Lattice lattice_;
    Explorer explorer_;
    BestOutputs best_;
};

}  // namespace fstrules
