// Hash tables with 64-bit keys.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "../../portable.hpp"

namespace fstrules {

constexpr uint32_t NONE = UINT32_MAX;

template <class T>
struct Range {
    const T *first, *last;
    const T* begin() const { return first; }
    const T* end() const { return last; }
    size_t size() const { return last - first; }
    const T& operator[](size_t index) const { return first[index]; }
};

inline uint64_t hash_text(std::string_view text) { return std::hash<std::string_view>()(text); }

// Adds a number to a hash, with the finaliser of SplitMix64.
inline uint64_t mix(uint64_t hash, uint64_t number) {
    hash = hash * 0x9E3779B97F4A7C15ull + number + 1;
    hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9ull;
    hash = (hash ^ hash >> 27) * 0x94D049BB133111EBull;
    return hash ^ hash >> 31;
}

// A key's first place among 2^bits, by Fibonacci hashing.
inline size_t scattered(uint64_t key, int bits) {
    return key * 0x9E3779B97F4A7C15ull >> (64 - bits);
}

// From keys to indices. It is emptied in constant time, once for each word.
class Table {
public:
    Table() { allocate(); }

    void clear() {
        // One hard word must not leave the next ones a table too large for the CPU's cache.
        if (bits_ > SMALL_BITS && !(size_ >> (bits_ - 6))) --bits_;
        if (++stamp_ == 0) allocate();
        size_ = 0;
    }

    // A new key has the value NONE. The reference holds until the next call.
    ALWAYS_INLINE uint32_t& operator[](uint64_t key) {
        if (size_ >> (bits_ - 1)) grow();
        Slot& slot = slots_[find(key)];
        if (slot.stamp != stamp_) {
            slot = {key, NONE, stamp_};
            ++size_;
        }
        return slot.value;
    }

    size_t size() const { return size_; }

private:
    static constexpr int SMALL_BITS = 10;
    struct Slot {
        uint64_t key;
        uint32_t value, stamp;
    };

    size_t find(uint64_t key) const {
        size_t place = scattered(key, bits_);
        while (slots_[place].stamp == stamp_ && slots_[place].key != key)
            place = (place + 1) & ((size_t{1} << bits_) - 1);
        return place;
    }

    void allocate() {
        slots_.assign(size_t{1} << bits_, {});
        stamp_ = 1;
    }

    // The table uses the first 2^bits_ slots, and keeps the others for the next time it grows.
    NEVER_INLINE void grow() {
        moving_.clear();
        for (size_t place = 0; place < size_t{1} << bits_; ++place)
            if (slots_[place].stamp == stamp_) moving_.push_back(slots_[place]);
        if (slots_.size() < size_t{1} << ++bits_ || ++stamp_ == 0) allocate();
        for (const Slot& slot : moving_) slots_[find(slot.key)] = {slot.key, slot.value, stamp_};
    }

    std::vector<Slot> slots_, moving_;
    size_t size_ = 0;
    int bits_ = SMALL_BITS;
    uint32_t stamp_ = 1;
};

// From keys to small records, which lie beside their keys. The largest key is not allowed.
template <class Value>
class Memo {
public:
    Memo() { clear(); }

    void clear() {
        slots_.assign(size_t{1} << (bits_ = 8), {FREE, {}});
        size_ = 0;
    }

    const Value* find(uint64_t key) const {
        const Slot& slot = slots_[place_of(key)];
        return slot.key == key ? &slot.value : nullptr;
    }

    void prefetch(uint64_t key) const { prefetch_memory(&slots_[scattered(key, bits_)]); }

    // The key must be new.
    Value add(uint64_t key, Value value) {
        if (++size_ >> (bits_ - 1)) {
            std::vector<Slot> old(size_t{1} << ++bits_, {FREE, {}});
            old.swap(slots_);
            for (const Slot& slot : old)
                if (slot.key != FREE) slots_[place_of(slot.key)] = slot;
        }
        slots_[place_of(key)] = {key, value};
        return value;
    }

    size_t size() const { return size_; }

private:
    static constexpr uint64_t FREE = UINT64_MAX;
    struct Slot {
        uint64_t key;
        Value value;
    };

    size_t place_of(uint64_t key) const {
        size_t place = scattered(key, bits_);
        while (slots_[place].key != key && slots_[place].key != FREE)
            place = (place + 1) & (slots_.size() - 1);
        return place;
    }

    std::vector<Slot> slots_;
    size_t size_;
    int bits_;
};

}  // namespace fstrules
