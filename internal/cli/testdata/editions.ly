% Two editions of one small piece. The second is spaced otherwise, has a title page, and lacks the
% bar line after measure 6.
\version "2.24.0"

upper = #(define-music-function (afterSix) (ly:music?) #{
  \relative c'' {
    \time 3/4
    <c e>4 <b d> <a c> | <g b>8 a b c d4 | <e g>4 <d f> <c e> | <b d>8 c d e f4 |
    <a, f'>4 <g e'> <f d'> | <e c'>8 f g a b4 #afterSix <c a'>4 <b g'> <a f'> | <g e'>8 d' c b a4 |
    <f a>4 <e g> <d f> | <e c'>8 g e' c g4 | <d b'>4 <f d'> <b f'> | <c e>4 <g e'> <e c'> \bar "|."
  }
#})
lower = \relative c {
  \clef bass
  c4 <e g> <f a> | g, <d' g> <b g'> | e <g c> <a c> | g <b d> <g b> | f <a c> d, | c <e g> <d g> |
  f, <c' f> <d f> | c <g' c> <f c'> | d <g, c> <g b> | c <e c'> <c e> | g <d' g> <g b> | c <c, g'> c,
}
\paper { #(set-paper-size "a5landscape") tagline = ##f }

\book {
  \bookOutputName "first edition"
  \score { \new PianoStaff << \new Staff \upper {} \new Staff \lower >> \layout { system-count = 2 } }
}
\book {
  \bookOutputName "second"
  \paper { #(layout-set-staff-size 15) }
  \markup \huge "Title page"
  \pageBreak
  \score { \new PianoStaff << \new Staff \upper { \bar "" \noBreak } \new Staff \lower >> \layout { system-count = 3 } }
}
