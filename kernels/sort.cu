// A counting sort of the points by bin: count_points, scan_bins, place_points.

#include "bins.cuh"
#include "position.cuh"

#define SCAN_THREADS 256

// Finds the first cell of a point's stencil and the window's argument, as Window defines them.
__device__ __forceinline__ void locate(const Coordinates& axes, const AxisMaps& maps,
                                       const Binning& binning, int width, offset point,
                                       int (&cell)[DIM], double (&argument)[DIM]) {
  const double half = width % 2 * 0.5;
#pragma unroll
  for (int axis = 0; axis < DIM; axis++) {
    const int cells = binning.cells[axis];
    const Turns turns = to_turns(coordinate(axes, axis, point), maps, axis);
    const double position = __dmul_rn(turns.high, cells);
    const double error = __fma_rn(turns.low, cells, __fma_rn(turns.high, cells, -position));
    // Both kernels that call this must get the same cell, so nothing here may be fused.
    const double whole = floor(__dsub_rn(__dadd_rn(position, error), half));
    argument[axis] = 2 * __dadd_rn(__dsub_rn(__dsub_rn(position, whole), half), error) - 1;
    const int first = ((int)whole - (width / 2 - 1)) % cells;
    cell[axis] = first < 0 ? first + cells : first;
  }
}

// Counts each bin's points into first_point, which starts as zeros, and ranks them within the bin.
extern "C" __global__ void __launch_bounds__(256, 1)
    count_points(Coordinates axes, AxisMaps maps, Binning binning, int width, SortedPoints sorted,
                 int* __restrict__ ranks) {
  for (offset point = thread_index(); point < binning.points; point += thread_count()) {
    int cell[DIM];
    double argument[DIM];
    locate(axes, maps, binning, width, point, cell, argument);
    ranks[point] = atomicAdd(&sorted.first_point[bin_of(binning, cell)], 1);
  }
}

__device__ __forceinline__ int tasks_of(const Binning& binning, int points) {
  return points < binning.dense ? 0 : (points - 1) / binning.task_points + 1;
}

// Turns the counts into first_point and first_task. One block runs this.
extern "C" __global__ void __launch_bounds__(SCAN_THREADS)
    scan_bins(Binning binning, SortedPoints sorted) {
  __shared__ int point_totals[SCAN_THREADS];
  __shared__ int task_totals[SCAN_THREADS];
  const int thread = threadIdx.x;
  const int from = (int)((offset)binning.bins * thread / SCAN_THREADS);
  const int to = (int)((offset)binning.bins * (thread + 1) / SCAN_THREADS);

  int points = 0;
  int tasks = 0;
  for (int bin = from; bin < to; bin++) {
    points += sorted.first_point[bin];
    tasks += tasks_of(binning, sorted.first_point[bin]);
  }
  point_totals[thread] = points;
  task_totals[thread] = tasks;
  __syncthreads();

  points = 0;
  tasks = 0;
  for (int earlier = 0; earlier < thread; earlier++) {
    points += point_totals[earlier];
    tasks += task_totals[earlier];
  }
  for (int bin = from; bin < to; bin++) {
    const int count = sorted.first_point[bin];
    sorted.first_point[bin] = points;
    sorted.first_task[bin] = tasks;
    points += count;
    tasks += tasks_of(binning, count);
  }
  if (thread == SCAN_THREADS - 1) {
    sorted.first_point[binning.bins] = points;
    sorted.first_task[binning.bins] = tasks;
  }
}

extern "C" __global__ void __launch_bounds__(256, 1)
    place_points(Coordinates axes, AxisMaps maps, Binning binning, int width, SortedPoints sorted,
                 const int* __restrict__ ranks) {
  for (offset point = thread_index(); point < binning.points; point += thread_count()) {
    int cell[DIM];
    double argument[DIM];
    locate(axes, maps, binning, width, point, cell, argument);
    const int slot = sorted.first_point[bin_of(binning, cell)] + ranks[point];
    sorted.order[slot] = (int)point;
#pragma unroll
    for (int axis = 0; axis < DIM; axis++) {
      sorted.cell[axis][slot] = cell[axis];
      sorted.argument[axis][slot] = (real)argument[axis];
    }
  }
}
