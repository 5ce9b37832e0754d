// The mapped bytes of an archive. Every read goes through `Image`, which checks its bounds
// and, the first time that a block is read, the block's checksum.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "../../portable.hpp"

namespace fstrules {

constexpr uint64_t BLOCK_BYTES = 4096;  // as in formats/far.py

// Reaches Python as ValueError.
struct Damaged : std::invalid_argument {
    using std::invalid_argument::invalid_argument;
};

// A word needs more work or memory than any word may have.
struct TooHard {};

// Nothing in a FAR is aligned.
template <class T>
inline T load(const char* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

// The CRC-32 of zlib, eight bytes a step.
inline uint32_t crc32(const char* bytes, uint64_t size) {
    static const auto tables = [] {
        std::array<std::array<uint32_t, 256>, 8> tables;
        for (uint32_t byte = 0; byte < 256; ++byte) {
            uint32_t crc = byte;
            for (auto& table : tables) {
                for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
                table[byte] = crc;
            }
        }
        return tables;
    }();
    uint32_t crc = UINT32_MAX;
    for (; size >= 8; bytes += 8, size -= 8) {
        uint64_t word = load<uint64_t>(bytes) ^ crc;
        crc = 0;
        for (int place = 0; place < 8; ++place)
            crc ^= tables[7 - place][uint8_t(word >> 8 * place)];
    }
    for (; size; ++bytes, --size) crc = crc >> 8 ^ tables[0][uint8_t(crc ^ *bytes)];
    return ~crc;
}

class Image {
public:
    // The first `covered` bytes have one checksum a block, in a table at `sums`.
    Image(const char* bytes, uint64_t size, uint64_t covered, uint64_t sums)
        : bytes_(bytes), covered_(covered), sums_(sums) {
        uint64_t blocks = (covered + BLOCK_BYTES - 1) / BLOCK_BYTES;
        if (covered > size || sums > size || blocks > (size - sums) / 4)
            throw Damaged("its checksums are cut short");
        checked_.reset(new std::atomic<Checked>[blocks + 1]());
    }

    void require(uint64_t offset, uint64_t size) const {
        if (offset > covered_ || size > covered_ - offset) throw Damaged("it points past its end");
    }

    const char* at(uint64_t offset, uint64_t size) const {
        require(offset, size);
        return within(offset, size);
    }

    // As `at`, for a part of what was required.
    ALWAYS_INLINE const char* within(uint64_t offset, uint64_t size) const {
        if (size > BLOCK_BYTES || checked(offset / BLOCK_BYTES) != WITH_NEXT) verify(offset, size);
        return bytes_ + offset;
    }

    // An address that need not be valid is harmless here.
    void prefetch(uint64_t offset) const {
        prefetch_memory(
            reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(bytes_) + offset));
    }

    template <class T>
    T read(uint64_t offset) const {
        return load<T>(at(offset, sizeof(T)));
    }

private:
    // A block counts with the next one, so that one test serves a read that may run over its end.
    enum Checked : uint8_t { NOT_YET, ALONE, WITH_NEXT };

    Checked checked(uint64_t block) const {
        return checked_[block].load(std::memory_order_relaxed);
    }

    NEVER_INLINE void verify(uint64_t offset, uint64_t size) const {
        uint64_t end = std::min(offset + std::max(size, BLOCK_BYTES + 1), covered_);
        for (uint64_t block = offset / BLOCK_BYTES; block * BLOCK_BYTES < end; ++block) {
            if (checked(block) != NOT_YET) continue;
            uint64_t start = block * BLOCK_BYTES;
            uint32_t sum = crc32(bytes_ + start, std::min(BLOCK_BYTES, covered_ - start));
            if (sum != load<uint32_t>(bytes_ + sums_ + 4 * block))
                throw Damaged("a checksum is wrong");
            checked_[block].store(ALONE, std::memory_order_relaxed);
        }
        checked_[offset / BLOCK_BYTES].store(WITH_NEXT, std::memory_order_relaxed);
    }

    const char* bytes_;
    uint64_t covered_, sums_;
    std::unique_ptr<std::atomic<Checked>[]> checked_;
};

}  // namespace fstrules
