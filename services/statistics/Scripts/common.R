# What the scripts in this folder share. Base R is enough, but for mixed models (lmerTest or nlme) and trials (emmeans).

# ---- From the table to one row for each observation ----

# Every column is read as text, so that an id such as 007 or a level such as NA stays what it is.
read_outcomes <- function(folder, files) {
  read <- function(file) read.csv(file.path(folder, "..", file), colClasses = "character", na.strings = character(),
                                  check.names = FALSE, encoding = "UTF-8")
  d <- do.call(rbind, lapply(files, read))
  d[] <- lapply(d, function(text) sub("^'(?=\\s*[=+@-].)", "", text, perl = TRUE))  # The guard against spreadsheets' formulas.
  d <- d[d$person != "", ]
  d$participant <- d$person
  if (!is.null(d$person_given)) d$person <- d$person_given
  d$value <- number(d$value)
  d
}

number <- function(text) suppressWarnings(as.numeric(text))

key_of <- function(d, columns) do.call(paste, c(list(rep("", nrow(d))), unname(as.list(d[columns])), sep = "\037"))

# Values of one recording, or of one person and set of labels, share all the other columns.
place_of <- function(d) key_of(d, setdiff(names(d), c("repetition", "measure", "target", "value", "unit", "flags")))

# A measure can be there both for each repetition and for all of them together. This keeps one of the two.
one_form <- function(d, repetitions) {
  subject <- paste(place_of(d), key_of(d, c("measure", "target")))
  single <- d$repetition != ""
  d[!(subject %in% intersect(subject[single], subject[!single])) | single == repetitions, ]
}

without_flags <- function(d, flags) d[!vapply(strsplit(d$flags, ";"), function(own) any(own %in% flags), NA), ]

# For each row of d, the mean of another measure in the same recording and task. Without a target: its only one, else the row's own.
beside <- function(d, outcomes, measure, target = NULL, flags = character(), by_repetition = FALSE) {
  other <- outcomes[outcomes$measure == measure & !is.na(outcomes$value), ]
  other <- split(one_form(other, by_repetition), place_of(one_form(other, by_repetition)))
  places <- match(place_of(d[names(outcomes)]), names(other))
  vapply(seq_len(nrow(d)), function(row) {
    if (is.na(places[row])) return(NA_real_)
    own <- other[[places[row]]]
    if (!is.null(target) || length(unique(own$target)) > 1) own <- own[own$target == c(target, d$target[row])[1], ]
    if (by_repetition && d$repetition[row] != "") own <- own[own$repetition %in% c("", d$repetition[row]), ]
    mean(without_flags(own, flags)$value)
  }, 0)
}

# Repeats the controls' rows for each level of the columns that only the patients have, such as the arm.
controls_beside <- function(d, columns) do.call(rbind, lapply(split(d, d$measure), function(own) {
  controls <- own[own$affected == "", ]
  patients <- own[own$affected != "", ]
  lacking <- Filter(function(column) all(controls[[column]] == ""), columns)
  if (!length(lacking) || !nrow(patients) || !nrow(controls)) return(own)
  levels <- unique(patients[lacking])
  rbind(patients, do.call(rbind, lapply(seq_len(nrow(levels)), function(i) replace(controls, lacking, levels[i, , drop = FALSE]))))
}))

# Keeps the pooled cells that a unit has at every level. A unit whose levels share none keeps all.
matched <- function(d, unit, levels, pool) do.call(rbind, lapply(split(d, key_of(d, unit)), function(own) {
  cells <- key_of(own, pool)
  shared <- Reduce(intersect, split(cells, key_of(own, levels)))
  if (length(shared)) own[cells %in% shared, ] else own
}))

# One row for each combination of these columns. In a mean, each pooled cell weighs the same.
observations <- function(d, columns, pool = character(), numbers = character(), aggregate = NULL) {
  rows <- split(seq_len(nrow(d)), key_of(d, columns))
  cells <- key_of(d, pool)
  pooled <- function(x, own) mean(tapply(x[own], cells[own], mean, na.rm = TRUE), na.rm = TRUE)
  out <- d[vapply(rows, `[`, 0L, 1), ]
  for (name in c("value", numbers)) out[[name]] <- vapply(rows, pooled, 0, x = d[[name]])
  if (!is.null(aggregate)) out$value <- vapply(rows, function(own) aggregate(d$value[own]), 0)
  out[is.finite(out$value), ]
}

# Later minus earlier, for the value and the other numbers. The earlier ones stay as baseline(x).
changes <- function(d, columns, factor, from, to, numbers = character()) {
  before <- d[d[[factor]] == from, ]
  after <- d[d[[factor]] == to & key_of(d, columns) %in% key_of(before, columns), ]
  before <- before[match(key_of(after, columns), key_of(before, columns)), ]
  for (name in c("value", numbers)) {
    after[[paste0("baseline(", name, ")")]] <- before[[name]]
    after[[name]] <- after[[name]] - before[[name]]
  }
  after
}

# Each level's values. For a paired test, those of the units that have every level, in the same order.
samples <- function(d, factor, levels, paired_by = NULL) {
  levels <- levels[levels %in% d[[factor]]]
  if (!is.null(paired_by)) {
    unit <- key_of(d, paired_by)
    d <- d[order(unit), ][sort(unit) %in% names(which(table(unit) == length(levels))), ]
  }
  setNames(lapply(levels, function(level) d$value[d[[factor]] == level]), levels)
}

# Names a coefficient as tests.csv does, such as time=post.
category <- function(x, levels) droplevels(factor(x, levels, paste0("=", levels)))

# ---- The tests. Each gives rows of tests.csv ----

result <- function(term, p, estimate = NA, low = NA, high = NA) data.frame(term, estimate, low, high, p, row.names = NULL)

versus <- function(x) {
  stopifnot(length(x) == 2)
  paste(names(x), collapse = " vs ")
}

from_t <- function(term, t, shift = 0) result(term, t$p.value, mean(t$conf.int) - shift, t$conf.int[1] - shift, t$conf.int[2] - shift)

# Values that differ only by rounding error tie.
tidy <- function(x, size = max(abs(x))) if (size == 0) x else round(x / size, 11)

# wilcox.test has no exact p with ties, so these two count the arrangements of the mid-ranks.
signed_rank <- function(x, exact_up_to) {
  differences <- x[[1]] - x[[2]]
  moved <- Filter(function(d) d != 0, tidy(differences, max(abs(unlist(x)))))
  stopifnot(length(differences) > 1, length(moved) > 0)
  if (length(moved) <= exact_up_to) {
    scores <- 2 * rank(abs(moved))
    chances <- Reduce(function(so_far, score) (c(so_far, numeric(score)) + c(numeric(score), so_far)) / 2, scores, 1)
    p <- min(1, 2 * sum(chances[seq_len(1 + min(sum(scores[moved > 0]), sum(scores[moved < 0])))]))
  } else {
    p <- wilcox.test(moved, exact = FALSE, correct = FALSE)$p.value
  }
  walsh <- outer(differences, differences, "+") / 2
  result(versus(x), p, median(walsh[upper.tri(walsh, diag = TRUE)]))
}

rank_sum <- function(x, exact_up_to) {
  scores <- 2 * rank(tidy(unlist(x)))
  drawn <- length(x[[1]])
  if (length(scores) <= exact_up_to) {
    ways <- matrix(0, drawn + 1, sum(scores) + 1)
    ways[1, 1] <- 1
    for (score in scores) ways[-1, -seq_len(score)] <- ways[-1, -seq_len(score)] + ways[-(drawn + 1), seq_len(ncol(ways) - score)]
    distance <- function(total) abs(total - drawn * (length(scores) + 1))
    p <- sum(ways[drawn + 1, distance(0:sum(scores)) >= distance(sum(scores[seq_len(drawn)]))]) / choose(length(scores), drawn)
  } else {
    p <- wilcox.test(scores[seq_len(drawn)], scores[-seq_len(drawn)], exact = FALSE, correct = FALSE)$p.value
  }
  result(versus(x), p, median(outer(x[[1]], x[[2]], "-")))
}

pearson <- function(term, x, y) with(cor.test(x, y), result(term, p.value, estimate))

spearman <- function(term, x, y, exact_up_to) {
  x <- rank(tidy(x))
  y <- rank(tidy(y))
  if (length(x) > exact_up_to) return(pearson(term, x, y))
  orders <- function(v) if (length(v) == 1) matrix(v) else do.call(rbind, lapply(seq_along(v), function(i) cbind(v[i], orders(v[-i]))))
  result(term, mean(abs(orders(y) %*% (x - mean(x))) >= abs(sum(y * (x - mean(x))))), cor(x, y))
}

# The estimate is the minimal detectable change for agreement, and p that of the F test against no reliability.
reliability <- function(term, x) {
  m <- do.call(cbind, x)
  table <- anova(lm(c(m) ~ factor(row(m)) + factor(col(m))))
  squares <- table$`Mean Sq`
  result(term, table$`Pr(>F)`[1], qnorm(0.975) * sqrt(2 * (squares[3] + max(0, squares[2] - squares[3]) / nrow(m))))
}

# Type III. Where the person is a factor, a term is tested against its interaction with the person, if the model has that.
type_three <- function(formula, d, person = NULL) {
  saved <- options(contrasts = c("contr.sum", "contr.poly"))
  on.exit(options(saved))
  fit <- lm(formula, d)
  table <- drop1(fit, . ~ .)[-1, ]
  parts <- strsplit(rownames(table), ":")
  do.call(rbind, lapply(which(table$Df > 0), function(i) {
    own <- which(vapply(parts, setequal, NA, c(parts[[i]], person)) & table$Df > 0 & seq_along(parts) != i)
    error <- if (length(own)) c(table$`Sum of Sq`[own], table$Df[own]) else c(deviance(fit), df.residual(fit))
    f <- table$`Sum of Sq`[i] / table$Df[i] / (error[1] / error[2])
    result(rownames(table)[i], pf(f, table$Df[i], error[2], lower.tail = FALSE))
  }))
}

# Each term in the finest stratum that it reaches.
stratified <- function(formula, d) {
  rows <- do.call(rbind, lapply(summary(aov(formula, d)), function(stratum)
    result(trimws(rownames(stratum[[1]])), if (is.null(stratum[[1]]$`Pr(>F)`)) NA else stratum[[1]]$`Pr(>F)`)))
  rows[!duplicated(rows$term, fromLast = TRUE) & !is.na(rows$p), ]
}

coefficients_of <- function(table) result(rownames(table), table[, ncol(table)], table[, 1])

regression <- function(formula, d) with(summary(lm(formula, d)),
  rbind(result("model", pf(fstatistic[1], fstatistic[2], fstatistic[3], lower.tail = FALSE)), coefficients_of(coefficients)))

# The likelihood-ratio test, with Firth's penalty where asked for or where the predictors separate the two levels.
logistic <- function(formula, d, firth) {
  fit <- glm(formula, binomial, d, control = list(epsilon = 1e-14, maxit = 100))
  term <- paste0("odds of ", formula[[2]], levels(model.response(model.frame(fit)))[2])
  is_separated <- max(abs(coef(update(fit, data = d, formula = formula, control = list(epsilon = 1e-6))) - coef(fit)), na.rm = TRUE) >
    0.01 * max(abs(coef(fit)), na.rm = TRUE)
  if (firth == "never" || (firth == "if-separated" && !is_separated)) {
    return(rbind(result(term, pchisq(fit$null.deviance - fit$deviance, fit$rank - 1, lower.tail = FALSE)),
                 coefficients_of(coef(summary(fit)))))
  }
  x <- qr.Q(qr(model.matrix(fit)))[, seq_len(fit$rank)] * sqrt(nrow(d))
  penalised <- function(b) {
    odds <- x[, seq_along(b), drop = FALSE] %*% b
    sum(plogis((2 * fit$y - 1) * odds, log.p = TRUE)) + determinant(crossprod(x * sqrt(c(dlogis(odds)))))$modulus[1] / 2
  }
  best <- function(count) optim(numeric(count), penalised, method = "BFGS", control = list(fnscale = -1, reltol = 1e-14))$value
  result(term, pchisq(2 * (best(fit$rank) - best(1)), fit$rank - 1, lower.tail = FALSE))
}

# Leaves out a random intercept that these rows cannot show, such as that of a single site.
fit_mixed <- function(formula, d) {
  is_usable <- function(bar) {
    groups <- length(unique(key_of(d, all.vars(bar[[3]]))))
    groups > 1 && groups < nrow(d)
  }
  random <- sprintf("(%s)", vapply(Filter(is_usable, lme4::findbars(formula)), deparse1, ""))
  formula <- as.formula(paste(c(deparse1(lme4::nobars(formula)), random), collapse = " + "))
  lmerTest::lmer(formula, d, control = lme4::lmerControl("bobyqa", optCtrl = list(rhoend = 1e-10), check.conv.singular = "ignore"))
}

mixed <- function(formula, d) {
  fit <- fit_mixed(formula, d)
  terms <- anova(fit)
  rbind(if (nrow(terms)) result(rownames(terms), terms$`Pr(>F)`), coefficients_of(coef(summary(fit))))
}

containment <- function(fixed, random, d) {
  fit <- nlme::lme(fixed, d, random, control = nlme::lmeControl(tolerance = 1e-12, msTol = 1e-12, niterEM = 500, returnObject = TRUE))
  rbind(with(anova(fit)[-1, ], result(attr(terms(fixed), "term.labels"), `p-value`)), coefficients_of(summary(fit)$tTable))
}

# The last of the groups is the control. Whatever does not vary, such as a single site or visit, is left out of the model.
trial <- function(d, group, groups, visit, visits, covariates) {
  before <- d[d[[visit]] == visits[1], ]
  before <- before[complete.cases(before[covariates]) & rowSums(before[setdiff(covariates, "site")] == "") == 0, ]
  after <- d[d[[visit]] != visits[1] & d$participant %in% before$participant, ]
  before <- before[match(after$participant, before$participant), ]
  m <- data.frame(value = after$value, person = after$participant, baseline = before$value,
                  group = droplevels(factor(after[[group]], groups)), visit = droplevels(factor(after[[visit]], visits)))
  m[paste0("covariate", seq_along(covariates))] <- before[covariates]
  varying <- setdiff(names(Filter(function(x) length(unique(x)) > 1, m)), c("value", "person"))
  has_visits <- "visit" %in% varying
  terms <- c(varying, if (has_visits) paste0(intersect(c("baseline", "group"), varying), ":visit"))
  fit <- if (anyDuplicated(m$person)) fit_mixed(reformulate(c(terms, "(1 | person)"), "value"), m) else lm(reformulate(terms, "value"), m)
  means <- emmeans::emmeans(fit, "group", by = if (has_visits) "visit", data = m, lmer.df = "satterthwaite", cov.keep = character(),
                            lmerTest.limit = Inf)
  table <- summary(emmeans::contrast(means, "trt.vs.ctrlk"), infer = TRUE, adjust = "none")
  at <- if (has_visits) table$visit else levels(m$visit)
  means <- summary(means)
  rbind(result(paste(head(levels(m$group), -1), "vs", tail(levels(m$group), 1), "at", at), table$p.value, table$estimate,
               table$lower.CL, table$upper.CL),
        result(paste("mean of", means$group, "at", if (has_visits) means$visit else at[1]), NA,
               means$emmean, means$lower.CL, means$upper.CL))
}

z_scores <- function(d, mean, sd) result(paste("z of", d$participant), NA, (d$value - mean) / sd)

responders <- function(x, min_change) {
  counts <- sapply(x, function(change) table(factor(change / min_change >= 1 - 1e-6, c(TRUE, FALSE))))
  shares <- counts[1, ] / colSums(counts)
  rbind(if (length(x) == 2) result(versus(x), fisher.test(counts)$p.value, shares[1] - shares[2]),
        result(trimws(paste("share", names(x))), NA, shares))
}

# Repeats a test for each combination of these columns, and prints the rows as CSV. What cannot be tested is left out, with a message.
for_each <- function(d, columns, test) {
  rows <- lapply(split(d, key_of(d, columns)), function(own) tryCatch(
    cbind(own[1, columns], suppressWarnings(test(own)), row.names = NULL),
    error = function(error) message("Not testable: ", paste(own[1, columns], collapse = " "), ": ", conditionMessage(error))))
  table <- do.call(rbind, unname(rows))
  cell <- function(x) {
    if (is.character(x)) paste0('"', gsub('"', '""', enc2utf8(x)), '"') else ifelse(is.na(x), "", sprintf("%.12g", as.numeric(x)))
  }
  if (length(table)) writeLines(c(paste(cell(names(table)), collapse = ","), do.call(paste, c(unname(lapply(table, cell)), sep = ","))),
                                useBytes = TRUE)
  invisible(table)
}
