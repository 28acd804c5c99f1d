// The grid's division into bins, and points sorted by bin. The host defines DIM as 1, 2 or 3.
// A point belongs to the bin that holds the first cell of its stencil.
#ifndef OFFGRID_BINS_CUH
#define OFFGRID_BINS_CUH

#include "common.cuh"

// Axes 0 to DIM − 1 are in use; the last is contiguous.
struct Binning {
  int cells[3];  // Of the grid.
  int size[3];   // Cells in a bin.
  int count[3];  // Bins.
  int bins;      // In all.
  int points;
  int task_points;  // The most points in a task, which one block spreads in shared memory.
  int dense;        // A bin with fewer points than this has no tasks.
};

struct SortedPoints {
  int* order;         // The caller's index of each point.
  int* cell[3];       // The first cell of its stencil.
  real* argument[3];  // The window's argument t, between −1 and 1.
  int* first_point;   // For each bin, and one past the last.
  int* first_task;    // Likewise.
};

__device__ __forceinline__ int bin_of(const Binning& binning, const int (&cell)[DIM]) {
  int bin = 0;
#pragma unroll
  for (int axis = 0; axis < DIM; axis++) {
    bin = bin * binning.count[axis] + cell[axis] / binning.size[axis];
  }
  return bin;
}

__device__ __forceinline__ offset grid_cells(const Binning& binning) {
  offset cells = 1;
#pragma unroll
  for (int axis = 0; axis < DIM; axis++) cells *= binning.cells[axis];
  return cells;
}

// Returns the next cell of a periodic axis.
__device__ __forceinline__ int next_cell(int cell, int cells) {
  return cell + 1 == cells ? 0 : cell + 1;
}

#endif
