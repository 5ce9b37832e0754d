// Answers as hfst-lookup prints them, with a bounded memory of the words of running text.
#pragma once

#include <charconv>
#include <cstdio>

#include "search.hpp"

namespace fstrules {

// An input that met a limit.
struct Remark {
    size_t index;
    Outcome outcome;
    size_t results;
};

class Printer {
public:
    std::string printed;
    std::vector<Remark> remarks;

    explicit Printer(const Transducer& transducer) : search(transducer) {}

    // `shown` and `inputs` are the same lines, as given and in NFC.
    void print(std::string_view shown, std::string_view inputs, Wanted wanted) {
        if (!(wanted == wanted_)) forget();
        wanted_ = wanted;
        printed.clear();
        remarks.clear();
        for (size_t index = 0; !shown.empty(); ++index) {
            std::string_view word = next_line(shown), input = next_line(inputs);
            if (memory_.size() + 2 * LONGEST_KEPT > MEMORY_BYTES ||
                places_.size() + 1 >= MEMORY_WORDS)
                forget();
            if (!recall(word)) print_new(index, word, input);
        }
    }

    Search search;

private:
    static constexpr size_t MEMORY_BYTES = 24 << 20, MEMORY_WORDS = 1 << 17, LONGEST_KEPT = 1 << 14;

    static std::string_view next_line(std::string_view& lines) {
        std::string_view line = lines.substr(0, lines.find('\n'));
        lines.remove_prefix(std::min(line.size() + 1, lines.size()));
        return line;
    }

    void print_new(size_t index, std::string_view word, std::string_view input) {
        size_t start = printed.size(), results = 0;
        Outcome outcome = search.run(input, wanted_, [&](const Output& output) {
            printed.append(word).append(1, '\t').append(output.text);
            print_weight(output.cost);
            ++results;
        });
        if (!results) printed.append(word).append(1, '\t').append(word).append("+?\tinf\n");
        printed.push_back('\n');
        if (outcome != COMPLETE) remarks.push_back({index, outcome, results});
        if (outcome == COMPLETE) remember(word, std::string_view(printed).substr(start));
    }

    void print_weight(Cost cost) {
        char text[400];
        if (std::abs(cost) > 1e18) {
            printed.append(text,
                           std::snprintf(text, sizeof text, "\t%.0f.000000\n", cost / COST_UNIT));
            return;
        }
        uint64_t millionths = std::abs(cost);
        char* end = text;
        *end++ = '\t';
        if (cost < 0) *end++ = '-';
        char* point = std::to_chars(end, end + 20, millionths / 1'000'000).ptr;
        end = std::to_chars(point, point + 7, 1'000'000 + millionths % 1'000'000).ptr;
        *point = '.';
        *end++ = '\n';
        printed.append(text, end - text);
    }

    // A record is the sizes of the word and of its answer, and the answer, which starts with the
    // word.
    bool recall(std::string_view word) {
        uint32_t place = places_[hash_text(word)];
        if (place == NONE) return false;
        const char* record = memory_.data() + place;
        if (std::string_view(record + 4, load<uint16_t>(record)) != word) return false;
        printed.append(record + 4, load<uint16_t>(record + 2));
        return true;
    }

    void remember(std::string_view word, std::string_view answer) {
        if (answer.size() > LONGEST_KEPT) return;
        uint16_t sizes[] = {uint16_t(word.size()), uint16_t(answer.size())};
        places_[hash_text(word)] = memory_.size();
        memory_.append(reinterpret_cast<const char*>(sizes), 4).append(answer);
    }

    void forget() {
        memory_.clear();
        memory_.reserve(MEMORY_BYTES);
        places_.clear();
    }

    Wanted wanted_{0, -1, ALWAYS, -1};
    std::string memory_;
    Table places_;
};

}  // namespace fstrules
