// The host's way in and out, as rings.h is the board's: floating-point samples, one array a channel.
#pragma once
#include <wasm_simd128.h>

// Rounds to 24 bits and makes I2S words. What lies beyond ±1 is cut, as a converter would cut it, and counted.
INLINE v128_t to_words(const float *samples, v128_t *clipped) {
  v128_t x = wasm_v128_load(samples), one = wasm_f32x4_splat(1);
  *clipped = wasm_i32x4_sub(*clipped, wasm_f32x4_gt(wasm_f32x4_abs(x), one));
  x = wasm_f32x4_mul(x, wasm_f32x4_splat(OUTPUT_MAX + 1));
  x = wasm_f32x4_pmin(wasm_f32x4_pmax(x, wasm_f32x4_splat(~OUTPUT_MAX)), wasm_f32x4_splat(OUTPUT_MAX));
  return wasm_i32x4_shl(wasm_i32x4_trunc_sat_f32x4(wasm_f32x4_nearest(x)), 8);
}

INLINE v128_t to_floats(v128_t words) { return wasm_f32x4_mul(wasm_f32x4_convert_i32x4(words), wasm_f32x4_splat(0x1p-31f)); }

// Processes whole blocks in place, and returns how many input samples it had to cut.
int32_t play(Kernel *kernel, float *left, float *right, int32_t blocks) {
  v128_t input[BLOCK_WORDS / 4], output[BLOCK_WORDS / 4], clipped = {};
  for (; blocks > 0; blocks--, left += BLOCK_FRAMES, right += BLOCK_FRAMES) {
    for (int i = 0; i < BLOCK_FRAMES; i += 4) {
      v128_t l = to_words(left + i, &clipped), r = to_words(right + i, &clipped);
      input[i / 2] = wasm_i32x4_shuffle(l, r, 0, 4, 1, 5);
      input[i / 2 + 1] = wasm_i32x4_shuffle(l, r, 2, 6, 3, 7);
    }
    process(kernel, (int32_t *)input, (int32_t *)output);
    for (int i = 0; i < BLOCK_FRAMES; i += 4) {
      wasm_v128_store(left + i, to_floats(wasm_i32x4_shuffle(output[i / 2], output[i / 2 + 1], 0, 2, 4, 6)));
      wasm_v128_store(right + i, to_floats(wasm_i32x4_shuffle(output[i / 2], output[i / 2 + 1], 1, 3, 5, 7)));
    }
  }
  return clipped[0] + clipped[1] + clipped[2] + clipped[3];
}
