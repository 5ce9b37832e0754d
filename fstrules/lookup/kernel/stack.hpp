// A stack of plain records for the kernel's inner loop. Unlike std::vector::push_back, `push` gives
// the new record's place, to be filled field by field; copying a record that was just written in
// pieces stalls the processor.
#pragma once

#include <vector>

#include "../../portable.hpp"

namespace fstrules {

template <class T>
class Stack {
public:
    ALWAYS_INLINE T& push() {
        if (size_ == capacity_) grow();
        return items_[size_++];
    }
    // The record holds until the next push.
    const T& pop() { return items_[--size_]; }
    void cut(size_t size) { size_ = size; }

    size_t size() const { return size_; }
    T& operator[](size_t index) { return items_[index]; }
    const T& operator[](size_t index) const { return items_[index]; }
    T* data() { return items_.data(); }
    const T* data() const { return items_.data(); }

private:
    NEVER_INLINE void grow() { items_.resize(capacity_ = 2 * capacity_ + 64); }

    std::vector<T> items_;
    size_t size_ = 0, capacity_ = 0;
};

}  // namespace fstrules
