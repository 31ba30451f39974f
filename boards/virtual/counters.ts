/** Totals since the board was made. A restart does not clear them. */
export class Counters {
  /** Xtensa instructions, those in interrupts included. */
  instructions = 0;
  interruptInstructions = 0;
  interrupts = 0;
  /** Stereo frames that I2S has clocked. */
  frames = 0;
  txBlocks = 0;
  /** TX buffers that held sound and were played again without being wholly rewritten. */
  staleTxBlocks = 0;
  /** The same, for buffers of zeros. */
  silentTxBlocks = 0;
  /** Samples that overloaded the ADC or the output amplifier. */
  clippedSamples = 0;
  boots = 0;
  droppedInputBytes = 0;
}
