// The bits of u that the trial of the open record is decoded on. Before its first variable every message is 0, and once
// its last one is closed nothing more can happen. The host's cut says where that is likely to be.
// imports record

struct Window {
  begin: u32,
  // Where the first round ends, and where this one does. They differ in a repeat.
  cut: u32,
  end: u32,
}

fn ownWindow() -> Window {
  if (!HAS_ZONES) { return Window(0u, params.usefulBits, params.usefulBits); }
  let span = load(RECORD_SPAN);
  let lastZone = span / ZONES;
  let zoneSize = params.length / ZONES;
  let cutZone = (select(params.cutsLow, params.cutsHigh, lastZone >= 8u) >> (4u * lastZone % 32u)) % ZONES;
  let cut = min((cutZone + 1u) * zoneSize, params.usefulBits);
  // A trial whose variables all come after the last equation needs no pass, but a window is never empty.
  let begin = min(span % ZONES, (params.usefulBits - 1u) / zoneSize) * zoneSize;
  return Window(begin, cut, select(cut, params.usefulBits, params.isRepeat != 0u));
}
