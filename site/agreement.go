package site

import (
	"html/template"
	"math"
	"slices"

	"variorum/edition"
	"variorum/site/internal/tally"
	"variorum/site/internal/view"
)

type agreementPage struct {
	*frame
	Content template.HTML
	Layers  []layerAgreement
}

// layerAgreement is the tables for the music, or for the words.
type layerAgreement struct {
	Layer     edition.Layer
	Witnesses []view.Witness
	// Pairs and each work's Departures run parallel to Witnesses.
	Pairs [][]shade
	Works []workHeat
	// Scale gives the largest percentage of each level of the heat map.
	Scale []float64
}

type workHeat struct {
	link
	Subtitle              string
	Stretches, Departures []shade
	Places                tally.Share
}

// shade is a share and the depth of its colour, from 0 to 5.
type shade struct {
	tally.Share
	Level int
}

var heatScale = []float64{0, 2, 5, 15, 35, 100}

func heatShade(share tally.Share) shade {
	level, _ := slices.BinarySearch(heatScale, share.Percent())
	return shade{share, level}
}

func (s *Site) planAgreement() {
	if !s.inMenu("agreement/") {
		return
	}
	intro := s.content.page("agreement/")
	key := func() string {
		inputs := []any{intro.key()}
		for _, work := range s.edition.Works {
			inputs = append(inputs, work.ID, work.Title, work.Subtitle, work.Hash)
		}
		return digest(inputs...)
	}
	s.units = append(s.units, unit{name: "the agreement of the witnesses", key: key, pages: []page{{"agreement/", "agreement", func(r *rendering) (any, error) {
		data := agreementPage{frame: r.frame}
		for _, layer := range []edition.Layer{edition.MusicLayer, edition.TextLayer} {
			if tables := s.layerAgreement(layer); len(tables.Witnesses) > 0 {
				data.Layers = append(data.Layers, tables)
			}
		}
		var err error
		data.Content, err = s.introduce(r, intro, "agreement.title")
		return data, err
	}}}})
}

func (s *Site) layerAgreement(layer edition.Layer) layerAgreement {
	agreement := tally.Agree(s.edition, layer)
	tables := layerAgreement{Layer: layer, Pairs: shadePairs(agreement.Pairs), Scale: heatScale}
	for _, w := range agreement.Witnesses {
		tables.Witnesses = append(tables.Witnesses, s.shared.Edition.Witnesses[w])
	}
	for _, work := range s.edition.Works {
		heat := tally.HeatOf(work, layer)
		if len(heat.Departures) < 2 {
			continue
		}
		row := workHeat{link: linkToWork(work), Subtitle: work.Subtitle, Places: heat.Places}
		for _, share := range heat.Stretches {
			row.Stretches = append(row.Stretches, heatShade(share))
		}
		for _, w := range tables.Witnesses {
			row.Departures = append(row.Departures, heatShade(heat.Departures[w.ID]))
		}
		tables.Works = append(tables.Works, row)
	}
	return tables
}

// shadePairs spreads the colours over the range that the table has, since all figures may be near 100.
func shadePairs(pairs [][]tally.Share) [][]shade {
	least, most := 100.0, 0.0
	for _, share := range slices.Concat(pairs...) {
		if share.Total > 0 {
			least, most = min(least, share.Percent()), max(most, share.Percent())
		}
	}
	shades := make([][]shade, len(pairs))
	for i, row := range pairs {
		for _, share := range row {
			level := 0
			if share.Total > 0 && most > least {
				level = int(math.Round(5 * (share.Percent() - least) / (most - least)))
			}
			shades[i] = append(shades[i], shade{share, level})
		}
	}
	return shades
}
