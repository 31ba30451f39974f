// Everything that happens per sample. One source for the ESP32 and for WebAssembly, with identical results.
//
//   input → headphone EQ → low shelves → treble shelf → one block's wait → gain and limiter → output
//     └→ K-weighted energy                                               A-weighted energy ←┘
#include "filters.h"
#include "generator.h"
#include "glide.h"
#include "meters.h"
#include "output.h"

INLINE bool equalising(const Kernel *kernel) { return kernel->control.equalise && kernel->program.band_count > 0; }

// In octaves: the factor that `multiply` needs to take a filtered sample to 24 bits at the present volume.
INLINE int32_t wanted_gain(const Kernel *kernel) {
  int32_t unity = (32 + 23 - FILTER_BITS) * OCTAVE;
  return unity + kernel->report.volume + kernel->state.row.gain + (equalising(kernel) ? kernel->program.eq_gain : 0);
}

STAGE void clear_filters(State *state) {
  clear(&state->filters, sizeof state->filters);
  for (int i = 0; i < 2; i++) state->filters.shelves[i].tilt = state->row.shelves[i].tilt;
}

STAGE void run_filters(Kernel *kernel, const int32_t *input, int32_t *samples) {
  const Program *program = &kernel->program;
  State *state = &kernel->state;
  int bands = equalising(kernel) ? program->band_count : 0;
  bool silent = !take_input(input, samples, bands ? program->eq_input : 1 << (FILTER_BITS + 1));

  // Rounding leaves a residue in the integrators that would never decay.
  state->silent_blocks = silent ? min(state->silent_blocks + 1, program->sleep_blocks) : 0;
  if (state->silent_blocks == program->sleep_blocks) return clear_filters(state);

  for (int i = 0; i < bands; i++) run_stereo_biquad(&program->bands[i], state->filters.bands[i], samples);
  run_shelf(&state->row.shelves[0], &state->filters.shelves[0], samples);
  if (program->shelf_count > 1) run_shelf(&state->row.shelves[1], &state->filters.shelves[1], samples);
  if (program->has_treble) run_stereo_biquad(&state->row.treble, state->filters.treble, samples);
}

// One block of I2S words in, and the block before it out. `output` must not be `input`.
__attribute__((noinline)) void process(Kernel *kernel, const int32_t *input, int32_t *output) {
  State *state = &kernel->state;
  uint32_t turn = ++kernel->report.blocks % 2;
  Pending *block = &state->pending[turn];
  if (kernel->control.source != SOURCE_LINE) input = generate(&state->generator, &kernel->control);
  glide(kernel);
  run_filters(kernel, input, block->samples);
  block->peak = find_peak(block->samples);
  block->gain = wanted_gain(kernel);
  run_output(kernel, &state->pending[1 - turn], block->peak, output);
  if (kernel->control.metering) run_meters(kernel, input, output);
}

// Forgets the past, and takes up the control settings at once: fully faded in, or fully out.
void reset(Kernel *kernel) {
  State *state = &kernel->state;
  clear(state, sizeof *state);
  clear(&kernel->report, sizeof kernel->report);
  kernel->report.level = kernel->control.level;
  kernel->report.volume = kernel->control.volume;
  kernel->report.fade = kernel->control.fade_step > 0 ? FADE_FULL : 0;
  choose_row(kernel);
  clear_filters(state);
  state->silent_blocks = kernel->program.sleep_blocks;
  state->pending[0].gain = wanted_gain(kernel);
}

// Runs a test signal through the kernel, away from the DMA, and returns a hash of all the output.
// If `capture` is not null, it receives one channel as 24-bit little-endian samples.
uint32_t exercise(Kernel *kernel, int32_t blocks, uint8_t *capture, int32_t channel) {
  int32_t output[BLOCK_WORDS];
  uint32_t hash = 0;
  if (kernel->control.source == SOURCE_LINE) return hash;
  for (; blocks > 0; blocks--) {
    process(kernel, nullptr, output);
    _Pragma("nounroll") for (int i = 0; i < BLOCK_WORDS; i++) {
      hash = (hash ^ (hash >> 15) ^ (uint32_t)output[i]) * 16777619 + 1;
      if (!capture || i % 2 != channel) continue;
      for (int shift = 8; shift < 32; shift += 8) *capture++ = (uint8_t)(output[i] >> shift);
    }
  }
  return hash;
}

#ifdef __XTENSA__
#include "rings.h"
#else
#include "floats.h"
#endif
