measures:
  title: Measures
  summary: "{n} measures. Choose one to see it in every source."
  summary_one: One measure.
  machine: They were found and matched by machine, except where the editor has corrected them.
  none_transcribed: The notes are not transcribed.
  to_text: Read the transcription.
  to_scans: See them in the scans.
  partly: "{n} of {all} measures have staves that are not transcribed, and are missing here."
  panel: The measure in every source
  measure: Measure {number}
  cited: ", measure {number}"
  in: Measure {number} in {name}
  page: Page {page}
  previous: Previous measure
  next: Next measure
  go_to: Measure
  go: Show
  no_such: There is no measure {number}.
  lacking: not in this source
  not_transcribed: not transcribed
  staves_not_transcribed: "not transcribed: staff {staves}"
  shared: with its neighbour; no bar line was found between them
  concordance: All sources
