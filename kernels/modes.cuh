// How an axis of `count` modes stores its frequencies, as Modes does on the host.
#ifndef OFFGRID_MODES_CUH
#define OFFGRID_MODES_CUH

__device__ __forceinline__ int frequency_at(int index, int count, int fft_order) {
  if (fft_order) return index < count - count / 2 ? index : index - count;
  return index - count / 2;
}

__device__ __forceinline__ int index_of(int frequency, int count, int fft_order) {
  if (fft_order) return frequency < 0 ? frequency + count : frequency;
  return frequency + count / 2;
}

#endif
