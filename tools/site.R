# Builds the pkgdown site, and adds the pages of docs/, which pkgdown links to but does not render.

options(pkgdown.internet = FALSE)
site <- pkgdown::as_pkgdown(".")
pkgdown::build_site(site, install = FALSE, new_process = FALSE)

# Renders the Markdown file at `source` (string), whose first line is its title, as a site page.
add_page <- function(source) {
  lines <- gsub("[.]md([)#])", ".html\\1", readLines(source))
  body <- system2(
    rmarkdown::pandoc_exec(), c("--from=gfm", "--to=html"),
    input = lines[-1], stdout = TRUE
  )
  body <- gsub("<table>", "<table class=\"table\">", paste(body, collapse = "\n"), fixed = TRUE)
  page <- list(pagetitle = sub("^# ", "", lines[1]), body = body)
  pkgdown::render_page(site, "title-body", page, sub("md$", "html", source), depth = 1L)
}

dir.create(file.path(site$dst_path, "docs"), showWarnings = FALSE)
for (source in Sys.glob("docs/*.md")) add_page(source)
