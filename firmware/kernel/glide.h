// Moves the filter, the volume and the fade toward what the control code asks for, a little every block.
#pragma once
#include "fixed.h"
#include "layout.h"

// One pace for both, so that the bass never arrives before the attenuation that makes room for it.
constexpr double GLIDE_DB_PER_BLOCK = 0.08;
constexpr int32_t LEVEL_STEP = (int32_t)(GLIDE_DB_PER_BLOCK * (1 << PHON_BITS));
constexpr int32_t VOLUME_STEP = (int32_t)(GLIDE_DB_PER_BLOCK / 6.020599913279624 * OCTAVE);

// Interpolates every coefficient between the two nearest rows. A whole phon gives its row exactly.
STAGE void choose_row(Kernel *kernel) {
  int32_t position = clamp(kernel->report.level - (FIRST_PHON << PHON_BITS), 0, (ROW_COUNT - 1) << PHON_BITS);
  int32_t share = (position & ((1 << PHON_BITS) - 1)) << (31 - PHON_BITS);
  const Row *below = &kernel->program.rows[position >> PHON_BITS];
  const int32_t *from = (const int32_t *)below, *to = (const int32_t *)(share ? below + 1 : below);
  int32_t *row = (int32_t *)&kernel->state.row;
  _Pragma("nounroll") for (unsigned i = 0; i < sizeof(Row) / 4; i++) {
    row[i] = from[i] + 2 * multiply(to[i] - from[i], share);
  }
}

INLINE int32_t approach(int32_t value, int32_t target, int32_t step) { return clamp(target, value - step, value + step); }

// While faded out it jumps, so that a fade-in never passes through an older, louder setting.
INLINE void glide(Kernel *kernel) {
  const Control *control = &kernel->control;
  Report *report = &kernel->report;
  bool silent = report->fade == 0;
  if (report->level != control->level) {
    report->level = silent ? control->level : approach(report->level, control->level, LEVEL_STEP);
    choose_row(kernel);
  }
  report->volume = silent ? control->volume : approach(report->volume, control->volume, VOLUME_STEP);
  report->fade = clamp(report->fade + control->fade_step, 0, FADE_FULL);
}
