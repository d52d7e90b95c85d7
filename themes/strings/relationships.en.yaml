nav:
  relationships: Relationships
relationships:
  title: Relationships of the witnesses
  none: No tree can be drawn. That takes three witnesses, modern editions aside, which overlap and differ somewhere.
  hypothesis: A hypothesis, not a stemma
  unrooted: >-
    Witnesses that share readings are joined, and a longer branch means more differences. The tree has no root: it does not say
    which reading is the earlier, or who copied whom. Nor can it show a copy made from two exemplars.
  support_note: >-
    A number says in what percentage of {times} resamplings of the evidence the branch recurs. Below {firm} the branch is
    dashed, and at 50 or below it is not drawn.
  three: Three witnesses can be joined in one way only, so this tree shows nothing but how far each stands from the others.
  no_group: No group recurs in more than half of the resamplings of the evidence, so none is drawn.
  left_out: >-
    Modern editions, doubtful machine readings, lacunae and mere forms of a character are left out. An omission counts once,
    however long it is.
  apart: "These share too little with the others to be placed: {sigla}."
  drawn: An unrooted tree of {n} witnesses.
  places: From {n} places that differ
  places_one: From 1 place that differs
  groups: Groups and their evidence
  groups_note: >-
    A place speaks for a group if its members share a reading against one that the others share, and against it if two readings
    both cross the line. A question mark is a reading that was left out.
  support: support {percent}%
  for: "{n} for"
  against: "{n} against"
  first: the first {n}
  place: Place
  absent: (omitted)
  present: (present)
  layers: Music and words apart
  layers_note: A group that both bear out deserves more trust. Where they disagree, they may have come from different exemplars.
  known: Places compared
  alone: Readings of its own
  works: Work by work
  works_note: A single work gives little evidence, but may show where a copyist changed exemplars.
