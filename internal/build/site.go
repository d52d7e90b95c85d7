package build

import (
	"variorum/indexer"
	"variorum/site"
)

// plannedSite is checked before the index is touched, and learns of related works after.
type plannedSite struct {
	*site.Site
	relations map[string][]indexer.Relation
}

// planSite adds the faults of the prose and the theme to the edition's.
func (p *Prepared) planSite() *plannedSite {
	planned := &plannedSite{}
	pages, faults := site.Plan(p.Edition, site.Options{Modules: p.Tools.Modules, CacheDir: string(p.cache("site")), Related: planned.related})
	planned.Site, p.Faults = pages, append(p.Faults, faults...)
	return planned
}

func (s *plannedSite) related(work string) []site.Related {
	var related []site.Related
	for _, relation := range s.relations[work] {
		related = append(related, site.Related{Work: relation.Work, By: relation.By})
	}
	return related
}

func (s *plannedSite) jobs(index *indexer.Index) (jobs []job, err error) {
	if s.relations, err = index.Related(); err != nil {
		return nil, err
	}
	for _, j := range s.Jobs() {
		jobs = append(jobs, job(j))
	}
	return jobs, nil
}
