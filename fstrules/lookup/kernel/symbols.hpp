// An archive's symbol table: text to labels and back. The labels are those of formats/symbols.py.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "image.hpp"

namespace fstrules {

using Label = uint32_t;
constexpr Label EPSILON = 0, IDENTITY = 0x110000, UNKNOWN = 0x110001, FIRST_LONG_LABEL = 0x110010;
// From here on, labels are markers that one factor writes for the next. They have no text.
constexpr Label FIRST_MARKER = 1 << 28;

// A flag diacritic such as @U.CASE.GEN@. Features and values are numbered; value 0 is "none".
struct Flag {
    char operation = 0;
    uint32_t feature = 0;
    int32_t value = 0;
};

// One symbol of the input. A letter that the archive lacks has the label IDENTITY.
struct Token {
    Label label, written;
};

struct Letter {
    char bytes[4];
    uint32_t size;
};

inline Letter encode(Label code) {
    if (code < 0x80) return {{char(code)}, 1};
    Letter letter{{}, code < 0x800 ? 2u : code < 0x10000 ? 3u : 4u};
    for (uint32_t place = letter.size - 1; place; --place, code >>= 6)
        letter.bytes[place] = char(0x80 | (code & 0x3F));
    letter.bytes[0] = char((0xF00 >> letter.size) | code);
    return letter;
}

// Takes the first letter off a text that Python encoded, and that is therefore valid UTF-8.
inline Label decode(std::string_view& text) {
    Label code = uint8_t(text[0]);
    size_t size = std::min<size_t>(code < 0x80   ? 1
                                   : code < 0xE0 ? 2
                                   : code < 0xF0 ? 3
                                                 : 4,
                                   text.size());
    if (size > 1) code &= 0x7F >> size;
    for (size_t place = 1; place < size; ++place) code = code << 6 | (text[place] & 0x3F);
    text.remove_prefix(size);
    return code;
}

class Symbols {
public:
    // Reads an OpenFst binary symbol table.
    Symbols(const Image& image, uint64_t offset) : letters_(IDENTITY) {
        auto next_string = [&] {
            uint32_t size = image.read<uint32_t>(offset);
            std::string_view text(image.at(offset + 4, size), size);
            offset += 4 + uint64_t{size};
            return text;
        };
        offset += 4;    // magic number
        next_string();  // the table's name
        uint64_t count = image.read<uint64_t>(offset + 8);
        offset += 16;
        for (uint64_t read = 0; read < count; ++read, offset += 8) {
            std::string_view name = next_string();
            uint64_t label = image.read<uint64_t>(offset);
            if (label < IDENTITY) letters_[label] = true;
            if (label < FIRST_LONG_LABEL) continue;
            if (label - FIRST_LONG_LABEL != names_.size() || name.empty())
                throw Damaged("its symbol table is out of order");
            names_.push_back(name);
        }
        flags_.resize(names_.size());
    }

    void declare_flag(Label label, char operation, uint32_t feature, int32_t value) {
        if (feature >= flags_.size()) throw Damaged("a flag has no feature");
        flags_[index(label)] = {operation, feature, value};
        features_ = std::max(features_, feature + 1);
    }

    uint32_t features() const { return features_; }
    bool has_letter(Label code) const { return code && code < IDENTITY && letters_[code]; }

    // The label of the arcs that read a symbol of a lattice.
    Label read_as(Label symbol) const {
        return symbol <= UNKNOWN && !has_letter(symbol) ? IDENTITY : symbol;
    }

    const Flag* flag(Label label) const {
        if (!features_ || label < FIRST_LONG_LABEL || label >= FIRST_MARKER) return nullptr;
        const Flag& flag = flags_[index(label)];
        return flag.operation ? &flag : nullptr;
    }

    std::string_view name(Label long_label) const { return names_[index(long_label)]; }
    bool is_tag(Label label) const { return label >= FIRST_LONG_LABEL && name(label)[0] == '+'; }

    // The text of a label. `room` holds it if it is a letter.
    std::string_view text(Label label, Letter& room) const {
        if (label >= FIRST_LONG_LABEL) return name(label);
        if (label >= IDENTITY)
            return label == IDENTITY ? "@_IDENTITY_SYMBOL_@" : "@_UNKNOWN_SYMBOL_@";
        room = encode(label);
        return {room.bytes, label ? room.size : 0};
    }

private:
    size_t index(Label label) const {
        if (label - FIRST_LONG_LABEL >= names_.size()) throw Damaged("a label has no symbol");
        return label - FIRST_LONG_LABEL;
    }

    std::vector<bool> letters_;
    std::vector<std::string_view> names_;
    std::vector<Flag> flags_;
    uint32_t features_ = 0;
};

// Splits input by longest match among the long symbols that a transducer reads.
class Tokenizer {
public:
    explicit Tokenizer(const Symbols& symbols) : symbols_(symbols) {}

    void add(Label long_label) {
        std::string_view name = symbols_.name(long_label);
        labels_[name] = long_label;
        size_t& longest = longest_[uint8_t(name[0])];
        longest = std::max(longest, name.size());
    }

    void split(std::string_view text, std::vector<Token>& tokens) const {
        tokens.clear();
        while (!text.empty()) tokens.push_back(next(text));
    }

private:
    Token next(std::string_view& text) const {
        for (size_t size = std::min(longest_[uint8_t(text[0])], text.size()); size > 1; --size) {
            auto found = labels_.find(text.substr(0, size));
            if (found == labels_.end()) continue;
            text.remove_prefix(size);
            return {found->second, found->second};
        }
        Label code = decode(text);
        // No arc reads UNKNOWN + 1: a NUL, which would be written as epsilon, has no result.
        return {symbols_.has_letter(code) ? code : code ? IDENTITY : UNKNOWN + 1, code};
    }

    const Symbols& symbols_;
    std::unordered_map<std::string_view, Label> labels_;
    std::array<size_t, 256> longest_{};  // by first byte
};

}  // namespace fstrules
