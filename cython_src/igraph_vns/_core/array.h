// A std::vector whose resize() leaves new numbers uninitialised. A kernel can then size a
// buffer for the worst case and pay, in time and in resident memory, only for what it writes.
#pragma once

#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace igraph_vns {

template <class T>
struct LazyAllocator : std::allocator<T> {
    template <class U>
    struct rebind {
        using other = LazyAllocator<U>;
    };

    LazyAllocator() = default;

    template <class U>
    LazyAllocator(const LazyAllocator<U>&) noexcept {}

    template <class U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }

    template <class U, class Value>
    void construct(U* place, Value&& value) {
        ::new (static_cast<void*>(place)) U(std::forward<Value>(value));
    }
};

template <class T>
struct Array : std::vector<T, LazyAllocator<T>> {
    // Signed, so that it compares with vertex ids and offsets without casts.
    long long length() const { return static_cast<long long>(this->size()); }

    // Resizes without keeping the contents, which spares the copy when the array grows.
    void allocate(long long count) {
        this->clear();
        this->resize(count);
    }
};

}  // namespace igraph_vns
