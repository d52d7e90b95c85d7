package history

import (
	"errors"
	"net/url"
	"path"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/gitlog"
)

// Repository links into the edition's repository on GitHub, GitLab or Forgejo. The zero value
// is no repository, and its links are empty.
type Repository struct {
	URL string
	// IssueTitle and IssueBody name the parameters of the form for a new issue.
	NewIssue, IssueTitle, IssueBody string

	routes, edit, create, branch, prefix string
}

// NewRepository takes the edition's settings.
func NewRepository(ed *edition.Edition) (Repository, error) {
	if ed.Config.Repository == "" {
		return Repository{}, nil
	}
	address, err := url.Parse(strings.TrimSuffix(strings.TrimRight(ed.Config.Repository, "/"), ".git"))
	if err != nil || (address.Scheme != "https" && address.Scheme != "http") || address.Host == "" {
		return Repository{}, errors.New("repository is not a web address; give the one that a browser shows, such as https://github.com/name/edition")
	}
	address.User = nil // never publish a token
	r := Repository{URL: address.String(), IssueTitle: "title", IssueBody: "body", edit: "edit", create: "new", branch: ed.Config.Branch}
	r.routes = r.URL + "/"
	switch host := address.Hostname(); {
	case strings.Contains(host, "gitlab"):
		r.routes, r.IssueTitle, r.IssueBody = r.URL+"/-/", "issue[title]", "issue[description]"
	case strings.Contains(host, "codeberg") || strings.Contains(host, "gitea") || strings.Contains(host, "forgejo"):
		r.edit, r.create = "_edit", "_new"
	}
	r.NewIssue = r.routes + "issues/new"
	r.prefix, _ = gitlog.Prefix(ed.Dir)
	return r, nil
}

func (r Repository) route(query string, parts ...string) string {
	if r.URL == "" {
		return ""
	}
	return r.routes + (&url.URL{Path: path.Join(parts...), RawQuery: query}).RequestURI()
}

// Commit links to a revision.
func (r Repository) Commit(hash string) string { return r.route("", "commit", hash) }

// Edit links to the editor for a line of a file.
func (r Repository) Edit(at edition.Location) string {
	link := r.route("", r.edit, r.branch, r.prefix, at.File)
	if link != "" && at.Line > 0 {
		link += "#L" + strconv.Itoa(at.Line)
	}
	return link
}

// Create links to the editor for a new file that starts with some text.
func (r Repository) Create(file, text string) string {
	query := url.Values{"filename": {path.Base(file)}, "file_name": {path.Base(file)}, "value": {text}}
	return r.route(query.Encode(), r.create, r.branch, r.prefix, path.Dir(file))
}

// Report links to a new issue.
func (r Repository) Report(title, body string) string {
	return r.route(url.Values{r.IssueTitle: {title}, r.IssueBody: {body}}.Encode(), "issues", "new")
}
