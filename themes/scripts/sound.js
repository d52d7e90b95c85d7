/**
 * Sounds one note, in a soft, flute-like voice.
 * @param {AudioContext} context
 * @param {number} midi The key number; middle C is 60.
 * @param {number} start In seconds, on the context's clock.
 * @param {number} length In seconds.
 * @param {number} [loudness] Notes that sound together must not add up to more than 1.
 */
export function tone(context, midi, start, length, loudness = 0.2) {
  const attack = Math.min(0.03, length / 4);
  const release = Math.min(0.04, length / 6);
  // The overtones keep low notes audible on a phone.
  const periodicWave = new PeriodicWave(context, { imag: [0, 1, 0.4, 0.2, 0.06, 0.03] });
  const oscillator = new OscillatorNode(context, { frequency: 440 * 2 ** ((midi - 69) / 12), periodicWave });
  const envelope = new GainNode(context, { gain: 0 });
  envelope.gain.setValueAtTime(0, start);
  envelope.gain.linearRampToValueAtTime(loudness, start + attack);
  envelope.gain.setTargetAtTime(loudness * 0.6, start + attack, 0.4);
  envelope.gain.setTargetAtTime(0, start + length - 2 * release, release);
  oscillator.connect(envelope).connect(context.destination);
  oscillator.start(start);
  oscillator.stop(start + length + 6 * release);
}
