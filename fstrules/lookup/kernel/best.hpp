// The distinct outputs of a lattice, one by one, in order of cost and then of text.
//
// The search is best first over output prefixes, each with the set of nodes that it reaches. The
// lattice's costs are exact, so no prefix is extended in vain.
#pragma once

#include <utility>

#include "results.hpp"

namespace fstrules {

constexpr size_t MAX_RANKING_STEPS = 4'000'000, MAX_RANKING_BYTES = 64'000'000;

// Where a tag stands in a text, in bytes.
struct Span {
    uint32_t start, end;
};

struct Output {
    std::string_view text;  // holds until the next call of `next`
    Cost cost;
    bool guessed;
    uint32_t last_tag;
};

class BestOutputs {
public:
    BestOutputs(const Symbols& symbols, const Results& lattice)
        : symbols_(symbols), lattice_(lattice) {}

    void start() {
        queue_.clear();
        members_.clear();
        texts_.clear();
        tags_.clear();
        given_.clear();
        seen_in_.assign(lattice_.size(), 0);
        work_ = round_ = 0;
        Prefix empty{NO_PATH, 0, 0, EPSILON, 0, 0, NONE, OPEN};
        for (Entry root : lattice_.roots) add_member(empty, {root.cost, root.node, EPSILON});
        push(empty);
    }

    bool next(Cost limit, Output& output) {
        while (!queue_.empty() && queue_.front().cost <= limit) {
            if (work_ > MAX_RANKING_STEPS || texts_.size() > MAX_RANKING_BYTES) throw TooHard();
            std::pop_heap(queue_.begin(), queue_.end(), Later{this});
            Prefix prefix = queue_.back();
            queue_.pop_back();
            if (prefix.kind == OPEN) {
                extend(prefix);
                continue;
            }
            output = {{texts_.data() + prefix.text, prefix.size},
                      prefix.cost,
                      prefix.kind == GUESSED,
                      prefix.last_tag};
            // Different symbols can spell the same text.
            uint32_t& given = given_[hash_text(output.text)];
            if (std::exchange(given, 0) == NONE) return true;
        }
        return false;
    }

    void tags_of(const Output& output, std::vector<Span>& spans) const {
        size_t first = spans.size();
        for (uint32_t tag = output.last_tag; tag != NONE; tag = tags_[tag].previous)
            spans.push_back(tags_[tag].span);
        std::reverse(spans.begin() + first, spans.end());
    }

private:
    enum Kind : uint32_t { OPEN, KNOWN, GUESSED };  // in the order that equal texts are taken

    struct Prefix {
        Cost cost;            // of its best completion
        uint32_t text, size;  // in `texts_`, where prefixes share what they can
        Label pending;        // its last symbol, not yet written there
        uint32_t first_member, members, last_tag;
        Kind kind;
    };
    struct Member {
        Cost cost;  // of the best whole path through this node
        uint32_t node;
        Label label;
    };
    struct Tag {
        Span span;
        uint32_t previous;
    };
    struct Later {
        const BestOutputs* owner;
        bool operator()(const Prefix& a, const Prefix& b) const {
            if (a.cost != b.cost) return a.cost > b.cost;
            int order = owner->compare_texts(a, b);
            return order ? order > 0 : a.kind > b.kind;
        }
    };

    int compare_texts(const Prefix& a, const Prefix& b) const {
        size_t shared = std::min(a.size, b.size);
        if (a.text != b.text)
            if (int order = std::memcmp(texts_.data() + a.text, texts_.data() + b.text, shared))
                return order;
        Letter room_a, room_b;
        std::string_view last_a = symbols_.text(a.pending, room_a),
                         last_b = symbols_.text(b.pending, room_b);
        auto byte = [this](const Prefix& prefix, std::string_view last, size_t place) -> int {
            if (place < prefix.size) return uint8_t(texts_[prefix.text + place]);
            return place - prefix.size < last.size() ? uint8_t(last[place - prefix.size]) : -1;
        };
        for (size_t place = shared;; ++place) {
            int byte_a = byte(a, last_a, place), byte_b = byte(b, last_b, place);
            if (byte_a != byte_b || byte_a < 0) return byte_a - byte_b;
        }
    }

    void add_member(Prefix& prefix, const Member& member) {
        members_.push_back(member);
        ++prefix.members;
        prefix.cost = std::min(prefix.cost, member.cost);
    }

    void push(const Prefix& prefix) {
        if (prefix.cost == NO_PATH) return;
        work_ += 2;
        queue_.push_back(prefix);
        std::push_heap(queue_.begin(), queue_.end(), Later{this});
    }

    void write(Prefix& prefix, Label label) {
        Letter room;
        std::string_view text = symbols_.text(label, room);
        if (text.size() == 1)
            texts_.push_back(text[0]);
        else
            texts_.append(text);
        uint32_t start = prefix.size;
        prefix.size += text.size();
        if (!symbols_.is_tag(label)) return;
        tags_.push_back({{start, prefix.size}, prefix.last_tag});
        prefix.last_tag = tags_.size() - 1;
    }

    void extend(Prefix prefix) {
        if (prefix.text + prefix.size != texts_.size()) {
            size_t copy = texts_.size();
            texts_.append(texts_, prefix.text, prefix.size);
            prefix.text = copy;
        }
        if (prefix.pending) write(prefix, std::exchange(prefix.pending, EPSILON));
        auto first = members_.begin() + prefix.first_member;
        frontier_.assign(first, first + prefix.members);
        if (prefix.members == 1) follow_chain(prefix, frontier_[0].node);
        gather_moves(prefix);
        std::sort(moves_.begin(), moves_.end(),
                  [](const Member& a, const Member& b) { return a.label < b.label; });
        for (auto move = moves_.begin(); move != moves_.end();) {
            Prefix longer = prefix;
            longer.cost = NO_PATH;
            longer.pending = move->label;
            longer.first_member = members_.size();
            longer.members = 0;
            for (; move != moves_.end() && move->label == longer.pending; ++move)
                add_member(longer, *move);
            push(longer);
        }
    }

    // Most of a lattice offers no choice.
    void follow_chain(Prefix& prefix, uint32_t& node) {
        while (lattice_.edges(node).size() == 1 && texts_.size() <= MAX_RANKING_BYTES) {
            const Edge& edge = *lattice_.edges(node).first;
            ++work_;
            node = edge.target;
            if (edge.label != EPSILON) write(prefix, edge.label);
        }
    }

    // Dijkstra over edges that write nothing. No edge of a lattice is negative.
    void gather_moves(const Prefix& prefix) {
        auto dearer = [](const Member& a, const Member& b) { return a.cost > b.cost; };
        ++round_;
        moves_.clear();
        std::make_heap(frontier_.begin(), frontier_.end(), dearer);
        while (!frontier_.empty()) {
            std::pop_heap(frontier_.begin(), frontier_.end(), dearer);
            Member member = frontier_.back();
            frontier_.pop_back();
            if (std::exchange(seen_in_[member.node], round_) == round_) continue;
            Edges edges = lattice_.edges(member.node);
            if (edges.size() == 0) {
                Prefix whole = prefix;
                whole.cost = member.cost;
                whole.kind = member.node == Results::GUESSED_END ? GUESSED : KNOWN;
                push(whole);
            }
            for (const Edge& edge : edges) {
                ++work_;
                (edge.label ? moves_ : frontier_)
                    .push_back({member.cost + edge.cost, edge.target, edge.label});
                if (!edge.label) std::push_heap(frontier_.begin(), frontier_.end(), dearer);
            }
        }
    }

    const Symbols& symbols_;
    const Results& lattice_;
    std::vector<Prefix> queue_;
    std::vector<Member> members_, frontier_, moves_;
    std::vector<Tag> tags_;
    std::vector<uint32_t> seen_in_;
    std::string texts_;
    Table given_;
    size_t work_ = 0;
    uint32_t round_ = 0;
};

}  // namespace fstrules
