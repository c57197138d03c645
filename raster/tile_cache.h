#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "railrisk/raster/raster_band.h"

namespace railrisk {

/// The tiles of a raster that were used last. It may be used by many threads at once.
template <class Value>
class TileCache {
 public:
  using Tile = std::vector<Value>;
  using Load = std::function<Tile(int tile_column, int tile_row)>;

  explicit TileCache(Load load, std::size_t most_bytes = 128'000'000)
      : load_(std::move(load)), most_tiles_(most_bytes / (sizeof(Value) * tile_side * tile_side)) {}

  std::shared_ptr<const Tile> tile(int tile_column, int tile_row) const {
    const std::shared_ptr<Slot> slot = slot_of({tile_column, tile_row});
    const std::lock_guard lock(slot->loading);
    if (slot->tile.empty()) slot->tile = load_(tile_column, tile_row);
    return {slot, &slot->tile};
  }

  /// One thread's way to the cells. It keeps hold of the last tile, so that most cells take no lock.
  class Reader {
   public:
    explicit Reader(const TileCache& cache) : cache_(cache) {}

    /// The cells that follow it in memory are those of its row, to the end of the tile.
    const Value* cell(int column, int row) {
      const Key key{column / tile_side, row / tile_side};
      if (!tile_ || key != key_) {
        tile_ = cache_.tile(key.first, key.second);
        key_ = key;
      }
      return &(*tile_)[row % tile_side * tile_side + column % tile_side];
    }

   private:
    const TileCache& cache_;
    std::pair<int, int> key_;
    std::shared_ptr<const Tile> tile_;
  };

 private:
  using Key = std::pair<int, int>;
  struct Slot {
    Key key;
    std::mutex loading;
    Tile tile;
  };
  using Slots = std::list<std::shared_ptr<Slot>>;

  std::shared_ptr<Slot> slot_of(Key key) const {
    const std::lock_guard lock(mutex_);
    if (const auto found = positions_.find(key); found != positions_.end()) {
      slots_.splice(slots_.begin(), slots_, found->second);
      return slots_.front();
    }
    if (!slots_.empty() && slots_.size() >= most_tiles_) {
      positions_.erase(slots_.back()->key);
      slots_.pop_back();
    }
    slots_.push_front(std::make_shared<Slot>());
    slots_.front()->key = key;
    positions_[key] = slots_.begin();
    return slots_.front();
  }

  Load load_;
  std::size_t most_tiles_;
  mutable std::mutex mutex_;
  mutable Slots slots_;  ///< The one used last comes first.
  mutable std::map<Key, typename Slots::iterator> positions_;
};

}  // namespace railrisk
