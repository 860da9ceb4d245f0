# Fits one mixed model for each response column of a table, and prints the best of three timings as JSON.
suppressPackageStartupMessages(library(lme4))
table <- read.csv(commandArgs(trailingOnly = TRUE)[1], header = FALSE, stringsAsFactors = TRUE)
fit_all <- function() lapply(table[-(1:2)], function(y) lmer(y ~ threshold + (1 | person),
  data.frame(y, person = table$V1, threshold = table$V2)))
sds <- sapply(fit_all(), function(fit) attr(VarCorr(fit)$person, "stddev"))
seconds <- min(replicate(3, system.time(fit_all())[["elapsed"]]))
cat(sprintf('{"seconds": %f, "sd": [%s]}\n', seconds, paste(sprintf("%.10g", sds), collapse = ", ")))
