# Writes visits.csv, a trial with drop-outs, and what R makes of it to expected-designs.json. Run: Rscript designs.R
# Needs lmerTest, emmeans and jsonlite. Expected numbers are keyed "term/field".
suppressPackageStartupMessages({library(lmerTest); library(emmeans)})
set.seed(7)

d <- expand.grid(task = c("reach", "lift", "turn"), time = c("pre", "post", "late"), id = 1:29, stringsAsFactors = FALSE)
d$subject <- sprintf("s%02d", d$id)
d$site <- c(1, 2, 3)[findInterval(d$id, c(1, 14, 23))]
d$group <- sample(c("robot", "mirror", "usual"), 29, TRUE, c(0.4, 0.25, 0.35))[d$id]
d$age <- sample(40:80, 29, TRUE)[d$id]
d$week <- c(pre = 0, post = 6, late = 26)[d$time] + sample(0:2, 87, TRUE)[(d$id - 1) * 3 + match(d$time, unique(d$time))]
visit <- paste(d$id, d$time)
d$y <- round(60 + c(0, 6, -4)[d$site] + rnorm(29, 0, 7)[d$id] + (0.1 + rnorm(29, 0, 0.25)[d$id]) * d$week +
  4 * (d$group == "robot" & d$time != "pre") + rnorm(87, 0, 3)[match(visit, unique(visit))] +
  rnorm(87, 0, 2.5)[(d$id - 1) * 3 + match(d$task, unique(d$task))] + rnorm(nrow(d), 0, 2), 2)
last <- sample(1:3, 29, TRUE, c(0.1, 0.2, 0.7))
d <- d[match(d$time, unique(d$time)) <= last[d$id], ]
d <- d[-sample(which(d$task != "reach" & d$id > 1), 9), names(d) != "id"]
d$level <- round(d$y - ave(d$y, d$subject, FUN = function(y) fitted(lm(y ~ seq_along(y)))) + ave(d$y, d$subject), 2)
write.csv(d, "visits.csv", row.names = FALSE, quote = FALSE)
for (column in c("task", "time", "group", "site", "subject")) d[[column]] <- factor(d[[column]], unique(d[[column]]))

cases <- list()
case <- function(name, comparison, ..., tolerance = 1e-6)
  cases[[name]] <<- list(table = "visits.csv", value = "y", comparison = comparison, tolerance = tolerance, expected = as.list(c(...)))
at <- function(term, ...) { numbers <- sapply(list(...), unname); setNames(numbers, paste0(term, "/", names(numbers))) }
each <- function(items, f) unlist(lapply(items, f))
tidy <- function(names) gsub("(task|time|group|site)([a-z0-9]+)", "\\1=\\2", names)
rows <- function(table) seq_len(nrow(table))

for (formula in c("y ~ 0 + group + age", "y ~ group/time", "y ~ time + time:age - 1", "log(y) ~ log(age) * group + site", "y ~ 0 + age")) {
  s <- summary(lm(formula, d))
  case(formula, sprintf("{test: regression, formula: '%s'}", formula),
    at("", statistic = s$fstatistic[1], effect = s$r.squared, adjusted_r_squared = s$adj.r.squared),
    each(rows(coef(s)), function(i) at(tidy(rownames(coef(s))[i]), estimate = coef(s)[i, 1], se = coef(s)[i, 2], p = coef(s)[i, 4])))
}

a <- drop1(lm(y ~ group + group:time, d, contrasts = list(group = "contr.sum", time = "contr.sum")), ~ ., test = "F")
case("nested ANOVA", "{test: anova, formula: 'y ~ group + group:time'}",
  each(2:3, function(i) at(rownames(a)[i], df = a$Df[i], statistic = a$`F value`[i], p = a$`Pr(>F)`[i])))

# Each term in the last stratum that has it.
for (formula in c("y ~ group * time * task + Error(subject/(time * task))", "y ~ age + group * time + Error(subject/time)",
                  "y ~ task + week + Error(subject)", "y ~ group + time + Error(site + subject + task)")) {
  found <- list()
  for (stratum in summary(suppressWarnings(aov(as.formula(formula), d)))) {
    a <- stratum[[1]]
    for (i in which(!is.na(a$`F value`))) found[[trimws(rownames(a)[i])]] <- at(trimws(rownames(a)[i]), df = a$Df[i],
      df_denominator = tail(a$Df, 1), sum_sq = a$`Sum Sq`[i], statistic = a$`F value`[i], p = a$`Pr(>F)`[i])
  }
  case(formula, sprintf("{test: anova, formula: '%s'}", sub("week", "numeric(week)", formula)), unlist(unname(found)))
}

tight <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-11, maxfun = 1e5), check.conv.singular = "ignore")
for (formula in c("y ~ group * week + (week|subject)", "y ~ week + task + (week||subject) + (1|site)", "y ~ group * time + (time|subject)",
                  "y ~ week + task + (week|subject) + (1|subject:time) + (1|subject:task)", "y ~ time + task + (0 + task|subject)",
                  "y ~ group + group:time + (1|subject) + (1|subject:time)", "log(y) ~ 0 + time + age + (1|subject)",
                  "level ~ week + (week|subject)", "y ~ week + week:group + (1|subject)", "y ~ 0 + time * group + (1|subject)")) {
  fit <- lmer(as.formula(formula), d, control = tight); table <- coef(summary(fit)); a <- anova(fit)
  v <- as.data.frame(VarCorr(fit)); v$grp <- tolower(sub("\\.1$", "", v$grp))
  keys <- ifelse(!is.na(v$var2), paste0("cor/", tidy(v$var1), ",", tidy(v$var2), "|", v$grp),
    paste0("sd/", ifelse(is.na(v$var1) | v$var1 == "(Intercept)", "", paste0(tidy(v$var1), "|")), v$grp))
  if (isSingular(fit)) message("Singular: ", formula)
  case(formula, sprintf("{test: lmm, formula: '%s'}", formula), tolerance = 1e-4, at("", reml_criterion = REMLcrit(fit)),
    setNames(v$sdcor, keys), at("residuals", first = resid(fit, scaled = TRUE)[1], last = tail(resid(fit, scaled = TRUE), 1)),
    each(rows(table), function(i) at(tidy(rownames(table)[i]), estimate = table[i, 1], se = table[i, 2],
      df = table[i, 3], p = table[i, 5])),
    each(rows(a), function(i) at(paste("F", rownames(a)[i]), statistic = a$`F value`[i], df_denominator = a$DenDF[i], p = a$`Pr(>F)`[i])))
}

reach <- d[d$task == "reach", ]
reach$baseline <- reach$y[reach$time == "pre"][match(reach$subject, reach$subject[reach$time == "pre"])]
later <- droplevels(reach[reach$time != "pre", ])
later$group <- factor(later$group, c("robot", "mirror", "usual"))
means <- emmeans(lmer(y ~ baseline * time + age + site + group * time + (1|subject), later, control = tight), ~ group | time,
  lmer.df = "satterthwaite")
m <- summary(means); k <- summary(contrast(means, "trt.vs.ctrlk"), infer = TRUE, adjust = "none")
case("trial",
  "{test: trial, factor: group, levels: [robot, mirror, usual], covariates: age, unit_of_analysis: subject, where: {task: reach}}",
  tolerance = 1e-4,
  each(rows(k), function(i) at(paste(sub(" - ", " vs ", k$contrast[i]), "at", k$time[i]), estimate = k$estimate[i], se = k$SE[i],
    df = k$df[i], p = k$p.value[i], estimate_low = k$lower.CL[i], estimate_high = k$upper.CL[i])),
  each(rows(m), function(i) setNames(c(m$emmean[i], m$lower.CL[i], m$upper.CL[i]),
    paste0("mean/", m$group[i], " ", m$time[i], c("", "_low", "_high")))))

pairs <- later[later$time == "post" & later$group != "mirror", ]
case("responders", paste("{test: responders, factor: group, levels: [robot, usual], min_change: 3, unit_of_analysis: subject,",
  "where: {task: reach}, change: {factor: time, from: pre, to: post}}"),
  at("", p = fisher.test(droplevels(pairs$group), pairs$y - pairs$baseline >= 3)$p.value))
s <- coef(summary(lm(y ~ site + I(group == "robot"), pairs)))
case("adjusted for site", "{test: welch-t, factor: group, levels: [robot, usual], where: {task: reach, time: post}}",
  at("", site_adjusted = s[nrow(s), 1], site_adjusted_p = s[nrow(s), 4]))
s <- coef(summary(lm(I(y - baseline) ~ baseline + age, later[later$time == "post", ])))
case("change on its baseline",
  paste("{test: regression, formula: 'y ~ baseline(y) + age', unit_of_analysis: subject, where: {task: reach},",
  "change: {factor: time, from: pre, to: post}}"), at("baseline(y)", estimate = s[2, 1], p = s[2, 4]), at("age", estimate = s[3, 1]))

writeLines(c("{", paste0(' "', names(cases), '": ', sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(12)), collapse = ",\n"),
  "}"), "expected-designs.json")
