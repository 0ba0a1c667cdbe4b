# Usage: Rscript tools/readme-figure.R
# Runs the README's first example: prints the output to paste there, and draws its picture.
readme <- readLines("README.md")
opening <- match("```r", readme)
closing <- opening + match("```", readme[-seq_len(opening)])
example <- parse(text = readme[seq(opening + 1, closing - 1)])

png("man/figures/README-motors.png", width = 1000, height = 480, res = 110, pointsize = 10)
source(exprs = example, print.eval = TRUE, echo = FALSE)
invisible(dev.off())
