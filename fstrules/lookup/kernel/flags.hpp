// Flag diacritics, as in HFST. Each distinct setting of all features has a number; 0 is "all
// unset".
#pragma once

#include "symbols.hpp"
#include "table.hpp"

namespace fstrules {

constexpr int SETTING_BITS = 17;

class FlagSettings {
public:
    explicit FlagSettings(uint32_t features) : features_(features) { forget(); }

    // Settings are kept from word to word, since most words meet the same few.
    void tidy() {
        if (values_.size() > KEPT_VALUES || hashes_.size() > KEPT_SETTINGS) forget();
    }

    // The setting after the flag, or NONE if the flag blocks the path.
    uint32_t apply(uint32_t setting, const Flag& flag) {
        int32_t now = values_[size_t{setting} * features_ + flag.feature], wanted = flag.value;
        switch (flag.operation) {
            case 'R':
                return (wanted ? now == wanted : now != 0) ? setting : NONE;
            case 'D':
                return (wanted ? now == wanted : now != 0) ? NONE : setting;
            case 'U':
                if (now != 0 && now != wanted && (now > 0 || now == -wanted)) return NONE;
                break;
            case 'N':
                wanted = -wanted;
                break;
            case 'C':
                wanted = 0;
                break;
        }
        return now == wanted ? setting : changed(setting, flag.feature, now, wanted);
    }

private:
    static constexpr size_t KEPT_SETTINGS = 1 << 15, KEPT_VALUES = 1 << 20, MAX_VALUES = 1 << 25;

    static uint64_t hash(uint32_t feature, int32_t value) {
        return value ? mix(feature, uint32_t(value)) : 0;
    }

    // A setting is known by the XOR of 64-bit hashes of its values, which one step updates.
    uint32_t changed(uint32_t setting, uint32_t feature, int32_t from, int32_t to) {
        uint64_t key = hashes_[setting] ^ hash(feature, from) ^ hash(feature, to);
        uint32_t& number = numbers_[key];
        if (number != NONE) return number;
        if (hashes_.size() >> SETTING_BITS || values_.size() > MAX_VALUES) throw TooHard();
        size_t start = values_.size();
        values_.resize(start + features_);
        std::copy_n(&values_[size_t{setting} * features_], features_, &values_[start]);
        values_[start + feature] = to;
        hashes_.push_back(key);
        return number = hashes_.size() - 1;
    }

    void forget() {
        values_.assign(features_, 0);
        hashes_.assign(1, 0);
        numbers_.clear();
        numbers_[0] = 0;
    }

    uint32_t features_;
    std::vector<int32_t> values_;  // a row for each setting; -v is "anything but v"
    std::vector<uint64_t> hashes_;
    Table numbers_;
};

}  // namespace fstrules
