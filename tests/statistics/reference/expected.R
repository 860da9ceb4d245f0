# Writes the seeded tables in this folder, and what R makes of them, to expected-r.json. Run: Rscript expected.R
# Needs lme4, lmerTest, nlme, car and jsonlite. Expected numbers are keyed "term/field".
suppressPackageStartupMessages({library(lmerTest); library(car)})
set.seed(20)

# Unbalanced, with ties, missing values and missing cells.
d <- expand.grid(trial = 1:3, arm = c("affected", "unaffected"), block = c("light", "wood", "heavy"), id = 1:22, stringsAsFactors = FALSE)
d$subject <- sprintf("s%02d", d$id)
d$site <- c("north", "south", "east", "west")[findInterval(d$id, c(1, 8, 13, 19))]
d$group <- ifelse(d$id %% 5 < 2, "severe", "mild")
d$score <- round(runif(22, 20, 66))[d$id]
d$rater <- sample(letters[1:6], nrow(d), TRUE)
d$y <- round(50 + rnorm(22, 0, 4)[d$id] + c(north = 0, south = 6, east = -5, west = 2)[d$site] + rnorm(6, 0, 2)[match(d$rater, letters)] +
  (d$arm == "affected") * (d$group == "severe") * 2 + (d$block == "heavy") + 0.1 * d$score + rnorm(66, 0,
    2)[d$id * 3 - d$trial + 1] + rnorm(nrow(d), 0, 3))
d$r <- round(tanh(1 + rnorm(22, 0, 0.2)[d$id] + rnorm(nrow(d), 0, 0.3)), 3)
d$fell <- rbinom(nrow(d), 1, plogis((d$y - 55) / 8))
d$noise <- round(rnorm(nrow(d)), 2)
d$y[sample(nrow(d), 15)] <- NA
d <- d[-sample(nrow(d), 45), names(d) != "id"]
d$noise <- round(d$noise - ave(d$noise, d$site), 2)
write.csv(d, "trials.csv", row.names = FALSE, quote = FALSE)

few <- data.frame(subject = 1:9, group = rep(c("a", "b"), c(4, 5)), x = round(rnorm(9), 3), y = round(rnorm(9), 3),
  grade = c(1, 1, 2, 2, 2, 3, 4, 4, 5))
few$split <- as.integer(few$x > median(few$x))
few$quasi <- c(0, 0, 0, 0, 1, 1, 0, 1, 0)
write.csv(few, "few.csv", row.names = FALSE, quote = FALSE)

curves <- expand.grid(percent = seq(0, 100, 10), arm = c("affected", "unaffected"), subject = 1:7, stringsAsFactors = FALSE)
curves$y <- round(rnorm(7)[curves$subject] + (curves$arm == "affected") * 2.2 * sin(pi * curves$percent / 100)^2 + rnorm(nrow(curves), 0,
  0.7), 2)
write.csv(curves, "curves.csv", row.names = FALSE, quote = FALSE)

cases <- list()
case <- function(name, comparison, ..., table = "trials.csv", value = "y", tolerance = 1e-6)
  cases[[name]] <<- list(table = table, value = value, comparison = comparison, tolerance = tolerance, expected = as.list(c(...)))
at <- function(term, ...) { numbers <- sapply(list(...), unname); setNames(numbers, paste0(term, "/", names(numbers))) }
each <- function(items, f) unlist(lapply(items, f))
in_order <- function(x) factor(x, unique(x))
for (column in c("arm", "block", "group", "site")) d[[column]] <- in_order(d[[column]])
full <- d[!is.na(d$y), ]
means <- function(data, by) tapply(data$y, data[c("subject", by)], mean)
both <- function(m) m[complete.cases(m), ]

# Rank tests. Exact p values with ties count every arrangement of the mid-ranks.
pairs <- both(means(full[full$block == "heavy" & full$trial == 1, ], "arm"))
differences <- pairs[, "affected"] - pairs[, "unaffected"]
moved <- differences[differences != 0]
ranks <- rank(abs(moved))
sums <- as.matrix(expand.grid(rep(list(0:1), length(ranks)))) %*% ranks
w <- suppressWarnings(wilcox.test(differences, exact = FALSE, correct = FALSE))
stopifnot(anyDuplicated(ranks) > 0)
case("signed-rank with ties",
  "{test: wilcoxon, levels: [affected, unaffected], unit_of_analysis: subject, where: {block: heavy, trial: 1}}",
  at("", n = length(moved), w_plus = w$statistic, p_asymptotic = w$p.value,
    p = mean(abs(sums - sum(ranks) / 2) >= abs(w$statistic - sum(ranks) / 2))))

z <- tapply(d$noise + d$r / 7, d[c("subject", "arm")], mean)
write.csv(data.frame(subject = rownames(z), arm = rep(colnames(z), each = nrow(z)), y = c(z)), "untied.csv", row.names = FALSE,
  quote = FALSE)
w <- wilcox.test(z[, "affected"], z[, "unaffected"], paired = TRUE, conf.int = TRUE)
case("signed-rank without ties", "{test: wilcoxon, levels: [affected, unaffected], unit_of_analysis: subject}", table = "untied.csv",
  at("", p = w$p.value, estimate = w$estimate, estimate_low = w$conf.int[1], estimate_high = w$conf.int[2]))
w <- wilcox.test(z[, "affected"], z[, "unaffected"], conf.int = TRUE)
case("rank-sum without ties", "{test: mann-whitney, levels: [affected, unaffected]}", table = "untied.csv",
  at("", statistic = w$statistic, p = w$p.value, estimate = w$estimate, estimate_low = w$conf.int[1], estimate_high = w$conf.int[2]))

one <- full[full$block == "wood" & full$trial == 2 & full$arm == "affected", ]
only_one <- "where: {block: wood, trial: 2, arm: affected}"
severe <- one$y[one$group == "severe"]; mild <- one$y[one$group == "mild"]
ranks <- rank(c(severe, mild)); centre <- length(severe) * mean(ranks)
w <- wilcox.test(severe, mild, exact = FALSE, correct = FALSE)
stopifnot(anyDuplicated(ranks) > 0)
case("rank-sum with ties", sprintf("{test: mann-whitney, factor: group, levels: [severe, mild], %s}", only_one),
  at("", statistic = w$statistic, p_asymptotic = w$p.value,
    p = mean(abs(combn(ranks, length(severe), sum) - centre) >= abs(sum(ranks[seq_along(severe)]) - centre))))

blocks <- both(means(full[full$trial == 1 & full$arm == "affected", ], "block"))
f <- friedman.test(blocks)
case("Friedman", "{test: friedman, factor: block, unit_of_analysis: subject, where: {trial: 1, arm: affected}}",
  at("", n = nrow(blocks), statistic = f$statistic, df = f$parameter, p = f$p.value))

k <- kruskal.test(y ~ site, full)
mean_ranks <- tapply(rank(full$y), full$site, mean); sizes <- table(full$site); site_pairs <- combn(levels(full$site), 2)
dunn <- apply(site_pairs, 2, function(p) -diff(mean_ranks[p]) / sqrt(var(rank(full$y)) * sum(1 / sizes[p])))
p <- 2 * pnorm(-abs(dunn))
case("Kruskal-Wallis and Dunn", "{test: kruskal-wallis, factor: site}", at("", statistic = k$statistic, p = k$p.value),
  each(seq_along(p), function(i) at(paste(site_pairs[, i], collapse = " vs "), statistic = dunn[i], p = p[i],
    p_bonferroni = p.adjust(p, "bonferroni")[i], p_holm = p.adjust(p, "holm")[i], p_bh = p.adjust(p, "BH")[i])))

# t-tests, with intervals of d from the noncentral t distribution.
of_t <- function(t, share, effect_t = t) {
  bound <- function(area) suppressWarnings(uniroot(function(ncp) pt(effect_t$statistic, effect_t$parameter, ncp) - area,
    effect_t$statistic + c(-8, 8), tol = 1e-12)$root) * sqrt(share)
  at("", statistic = t$statistic, df = t$parameter, p = t$p.value, estimate_low = t$conf.int[1] - t$null.value,
    estimate_high = t$conf.int[2] - t$null.value,
    effect = effect_t$statistic * sqrt(share), effect_low = bound(0.975), effect_high = bound(0.025))
}
arms <- both(means(full, "arm"))
by_site <- split(arms[, "affected"] - arms[, "unaffected"], full$site[match(rownames(arms), full$subject)])
effects <- sapply(by_site, mean); variances <- sapply(by_site, function(x) var(x) / length(x)); weights <- 1 / variances
q <- deviance(lm(effects ~ 1, weights = weights))
tau2 <- max(0, (q - 3) / (sum(weights) - sum(weights^2) / sum(weights)))
case("paired t by site", "{test: paired-t, levels: [affected, unaffected], unit_of_analysis: subject}",
  of_t(t.test(arms[, "affected"], arms[, "unaffected"], paired = TRUE), 1 / nrow(arms)),
  at("sites", q = q, q_p = pchisq(q, 3, lower.tail = FALSE), tau = sqrt(tau2), pooled = weighted.mean(effects, 1 / (variances + tau2)),
    pooled_low = weighted.mean(effects, 1 / (variances + tau2)) - qnorm(0.975) / sqrt(sum(1 / (variances + tau2)))))
student <- t.test(severe, mild, var.equal = TRUE); share <- 1 / length(severe) + 1 / length(mild)
case("Student", sprintf("{test: student-t, factor: group, levels: [severe, mild], %s}", only_one), of_t(student, share))
case("Welch", sprintf("{test: welch-t, factor: group, levels: [severe, mild], %s}", only_one), of_t(t.test(severe, mild), share, student))
case("one-sample t", "{test: one-sample-t, null_value: 50}", of_t(t.test(full$y, mu = 50), 1 / nrow(full)))
changes <- both(means(full[full$block == "heavy", ], "arm") - means(full[full$block == "light", ], "arm"))
case("change",
  "{test: paired-t, levels: [affected, unaffected], unit_of_analysis: subject, change: {factor: block, from: light, to: heavy}}",
  of_t(t.test(changes[, "affected"] - changes[, "unaffected"]), 1 / nrow(changes)))

for (rule in list(c("spss", 6), c("r", 7))) {
  quartiles <- quantile(one$y, type = as.integer(rule[2]))
  case(paste("quartiles", rule[1]), sprintf("{test: describe, factor: '', %s}", only_one),
    at("sample", q1 = quartiles[2], median = quartiles[3], q3 = quartiles[4], mean = mean(one$y), sd = sd(one$y)))
  cases[[length(cases)]]$quartiles <- rule[1]
}

# Correlation.
r <- cor.test(full$y, full$score)
case("Pearson", "{test: pearson, against: score}", at("", effect = r$estimate, p = r$p.value, effect_low = r$conf.int[1],
  effect_high = r$conf.int[2]))
r <- cor.test(full$y, full$score, method = "spearman", exact = FALSE)
case("Spearman with ties", "{test: spearman, against: score}", at("", effect = r$estimate, p = r$p.value))
case("Spearman, exact", "{test: spearman, against: x}", table = "few.csv", at("", p = cor.test(few$y, few$x, method = "spearman")$p.value))
t <- t.test(tapply(atanh(d$r), d$subject, mean))
case("Fisher pooling", "{test: fisher-pooling, unit_of_analysis: subject}", value = "r",
  at("", effect = tanh(t$estimate), effect_low = tanh(t$conf.int[1]), effect_high = tanh(t$conf.int[2]), pitman_r = tanh(mean(atanh(d$r)))))

# Reliability, by the formulas of Shrout and Fleiss (1979).
sessions <- both(means(full, "trial")); n <- nrow(sessions)
ms <- anova(lm(c(sessions) ~ factor(row(sessions)) + factor(col(sessions))))$`Mean Sq`
icc <- (ms[1] - ms[3]) / (ms[1] + 2 * ms[3] + 3 * (ms[2] - ms[3]) / n); fj <- ms[2] / ms[3]; g <- n * (1 + 2 * icc) - 3 * icc
v <- 2 * (n - 1) * (3 * icc * fj + g)^2 / ((n - 1) * 9 * icc^2 * fj^2 + g^2)
upper <- qf(0.975, n - 1, v); lower <- qf(0.975, v, n - 1); rest <- 3 * ms[2] + (2 * n - 3) * ms[3]
sem <- sqrt(ms[3] + max(0, ms[2] - ms[3]) / n)
case("reliability", "{test: reliability, factor: trial, unit_of_analysis: subject}",
  at("", effect = icc, statistic = ms[1] / ms[3], sem = sem,
  effect_low = n * (ms[1] - upper * ms[3]) / (upper * rest + n * ms[1]),
    effect_high = n * (lower * ms[1] - ms[3]) / (rest + n * lower * ms[1]),
  mdc95 = qnorm(0.975) * sqrt(2) * sem))

# Least squares.
tidy <- function(names) gsub("I\\((.*)\\)", "\\1", gsub("(arm|block|group|site)([a-z]+)", "\\1=\\2", names))
of_coefficients <- function(table, limits, ...) {
  columns <- list(...)
  each(seq_len(nrow(table)), function(i) do.call(at, c(tidy(rownames(table)[i]), lapply(columns, function(column) table[i, column]),
    estimate_low = unname(limits[i, 1]), estimate_high = unname(limits[i, 2]))))
}
sums_to_zero <- list(arm = "contr.sum", block = "contr.sum", group = "contr.sum")
a <- Anova(lm(y ~ (arm + block + group)^3, full, contrasts = sums_to_zero), type = 3); error_df <- a["Residuals", "Df"]
eta <- function(f, df, area) {
  ncp <- if (pf(f, df, error_df) < area) 0 else uniroot(function(ncp) pf(f, df, error_df, ncp) - area, c(0, 500), tol = 1e-12)$root
  ncp / (ncp + df + error_df + 1)
}
case("type III ANOVA", "{test: anova, formula: 'y ~ (arm + block + group)^3'}", each(2:8, function(i) at(rownames(a)[i],
  sum_sq = a[i, 1], df = a[i, 2], statistic = a[i, 3], p = a[i, 4], effect = a[i, 1] / (a[i, 1] + a["Residuals", 1]),
  effect_low = eta(a[i, 3], a[i, 2], 0.975), effect_high = eta(a[i, 3], a[i, 2], 0.025))))
sparse <- full[full$trial == 1 & full$arm == "affected", ]
stopifnot(any(table(sparse$block, sparse$rater, sparse$group) == 0))
a <- drop1(lm(y ~ block * rater * group, sparse, contrasts = list(block = "contr.sum", rater = "contr.sum", group = "contr.sum")), ~ .,
  test = "F")
case("ANOVA with empty cells", "{test: anova, formula: 'y ~ block * rater * group', where: {trial: 1, arm: affected}}",
  each(which(a$Df > 0), function(i) at(rownames(a)[i], df = a$Df[i], statistic = a$`F value`[i], p = a$`Pr(>F)`[i])))
for (model in list(c("polynomial", "y ~ poly(score, 3)", "y ~ score + I(score^2) + I(score^3)"),
  c("multiple regression", rep("y ~ score * arm + block", 2)))) {
  fit <- lm(model[3], full); s <- summary(fit); f <- s$fstatistic
  case(model[1], sprintf("{test: regression, formula: '%s'}", model[2]),
    of_coefficients(coef(s), confint(fit), estimate = 1, se = 2, p = 4),
    at("", effect = s$r.squared, adjusted_r_squared = s$adj.r.squared, statistic = f[1], p = pf(f[1], f[2], f[3], lower.tail = FALSE)))
}

# Logistic regression.
fit <- glm(fell ~ y + arm, binomial, full, control = list(epsilon = 1e-14)); fit <- update(fit,
  start = coef(fit)); risk <- round(fitted(fit), 12)
tenths <- cut(risk, unique(quantile(risk, 0:10 / 10)), include.lowest = TRUE)
observed <- rowsum(cbind(full$fell, 1 - full$fell), tenths); expected <- rowsum(cbind(risk, 1 - risk), tenths)
hosmer <- sum((observed - expected)^2 / expected)
case("logistic", "{test: logistic, formula: 'fell ~ y + arm'}",
  of_coefficients(coef(summary(fit)), confint.default(fit), estimate = 1, se = 2, p = 4),
  at("", statistic = fit$null.deviance - fit$deviance, wald_chi2 = linearHypothesis(fit, diag(3)[-1, ])$Chisq[2],
    hosmer_lemeshow_chi2 = hosmer, hosmer_lemeshow_p = pchisq(hosmer, nrow(observed) - 2, lower.tail = FALSE)))

# Firth's fit, by direct search on the penalised likelihood, with profile intervals.
firth <- function(name, formula, outcome, x, term) {
  penalised <- function(b) {
    odds <- b[1] + b[2] * x; weights <- dlogis(odds)
    sum(plogis((2 * outcome - 1) * odds, log.p = TRUE)) + log(sum(outer(weights, weights) * outer(x, x, "-")^2) / 2) / 2
  }
  best <- function(slope) optimize(function(b) penalised(c(b, slope)), -slope * range(x)[if (slope > 0) 2:1 else 1:2] + c(-4, 4),
    maximum = TRUE, tol = 1e-12)$objective
  top <- optimize(best, c(0, 15), maximum = TRUE, tol = 1e-12)
  bound <- function(range) uniroot(function(slope) 2 * (top$objective - best(slope)) - qchisq(0.95, 1), range, tol = 1e-12)$root
  case(name, sprintf("{test: logistic, formula: '%s'}", formula), table = "few.csv", at(term, estimate = top$maximum,
    statistic = 2 * (top$objective - best(0)), estimate_low = bound(c(-3, top$maximum)), estimate_high = bound(c(top$maximum, 40))))
}
firth("Firth, separated", "split ~ x", few$split, few$x, "x")
firth("Firth, quasi-separated", "quasi ~ group", few$quasi, as.integer(few$group == "b"), "group=b")

# Mixed models.
tight <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-11), check.conv.singular = "ignore")
mixed <- function(name, formula) {
  fit <- lmer(as.formula(formula), d, control = tight); table <- coef(summary(fit)); half <- qt(0.975, table[, 3]) * table[, 2]
  sds <- as.data.frame(VarCorr(fit)); a <- anova(fit)
  groups <- tolower(sapply(strsplit(gsub("[()]", "", sds$grp), ":"), function(parts) paste(rev(parts), collapse = ":")))
  case(name, sprintf("{test: lmm, formula: '%s'}", formula), tolerance = 1e-4,
    of_coefficients(table, cbind(table[, 1] - half, table[, 1] + half), estimate = 1, se = 2, df = 3, p = 5),
    at("", reml_criterion = REMLcrit(fit)), setNames(sds$sdcor, paste0("sd/", groups)),
    each(seq_len(nrow(a)), function(i) at(paste("F", rownames(a)[i]), statistic = a$`F value`[i], df_denominator = a$DenDF[i],
      p = a$`Pr(>F)`[i])))
}
mixed("one random intercept", "y ~ block + score + (1|subject)")
mixed("interaction", "y ~ block * group + arm * score + (1|subject)")
mixed("nested", "y ~ arm + group + (1|site/subject/trial)")
mixed("crossed", "y ~ arm * block + (1|subject) + (1|rater) + (1|site)")
mixed("singular", "noise ~ arm + (1|site)")
fit <- nlme::lme(y ~ block + group + arm, full, ~ 1 | site / subject,
  control = nlme::lmeControl(tolerance = 1e-12, msTol = 1e-12, niterEM = 500))
limits <- nlme::intervals(fit); a <- anova(fit)
case("containment", "{test: lmm, df: containment, formula: 'y ~ block + group + arm + (1|site/subject)'}", tolerance = 1e-4,
  of_coefficients(summary(fit)$tTable, limits$fixed[, c(1, 3)], estimate = 1, se = 2, df = 3, p = 5),
  each(seq_len(nrow(a)), function(i) at(paste("F", rownames(a)[i]), statistic = a$`F-value`[i], df_denominator = a$denDF[i])))

# nlme takes these intervals from a coarse numerical Hessian.
case("intervals of standard deviations", cases$containment$comparison, tolerance = 1e-3,
  at("sd", residual_low = limits$sigma[1], residual_high = limits$sigma[3], site_high = limits$reStruct$site$upper,
    `site:subject_low` = limits$reStruct$subject$lower),
  at("residuals", first = resid(fit, type = "pearson")[1], last = tail(resid(fit, type = "pearson"), 1)))

writeLines(c("{", paste0(' "', names(cases), '": ', sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(12)), collapse = ",\n"),
  "}"), "expected-r.json")
