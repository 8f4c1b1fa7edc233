# Writes a simulated study and what R makes of it. Run it in this folder.
library(survival)
set.seed(30)
n <- 90
study <- data.frame(
  sample = sprintf("s%d", seq_len(n) - 1),
  age = round(rnorm(n, 55, 12)),
  site = sample(c("north", "south", "west"), n, replace = TRUE),
  stage = sample(c("Stage I", "Stage II", "Stage III", "Stage IV"), n, replace = TRUE),
  patient_pair = rep(seq_len(n / 2), each = 2),
  treated = rep(c("no", "yes"), n / 2)
)
rank <- as.integer(factor(study$stage))
study$score <- round(0.05 * study$age + rnorm(n), 2)
study$y <- round(0.5 * study$score + 0.03 * study$age + (rank > 2) + 0.4 * (study$treated == "yes") + rnorm(n), 3)
death <- rexp(n, exp(0.4 * study$y + 0.02 * study$age - 7))
seen <- runif(n, 5, 80)
# Whole quarters of a year make many ties.
study$months <- 3 * ceiling(pmin(death, seen) / 3)
study$died <- as.integer(death < seen)
study$score[c(3, 40)] <- NA
study$age[c(7, 8, 61)] <- NA
write.table(study, "study.tsv", sep = "\t", quote = FALSE, row.names = FALSE)

# A patient's only sample tells nothing in a paired test, but nobs would count it.
pairs <- study[!study$patient_pair %in% study$patient_pair[is.na(study$age)], ]

of_lm <- function(name, formula, term, data = study) {
  fit <- lm(formula, data)
  c(name, nobs(fit), coef(fit)[term], confint(fit)[term, ], coef(summary(fit))[term, 4])
}
of_anova <- function(name, formula, data = study) {
  fit <- lm(formula, data)
  c(name, nobs(fit), NA, NA, NA, drop1(fit, test = "F")["stage", "Pr(>F)"])
}
of_cox <- function(name, formula) {
  fit <- coxph(formula, study, control = coxph.control(eps = 1e-11))
  c(name, fit$n, coef(fit)[1], confint(fit)[1, ], coef(summary(fit))[1, 5])
}
expected <- rbind(
  of_lm("score", y ~ score, "score"),
  of_lm("score, adjusted", y ~ score + age + site, "score"),
  of_lm("treated, adjusted", y ~ treated + age + site, "treatedyes"),
  of_lm("trend, adjusted", y ~ rank + age + site, "rank"),
  of_lm("treated, paired", y ~ treated + age + site + factor(patient_pair), "treatedyes", pairs),
  of_anova("stage", y ~ stage),
  of_anova("stage, adjusted", y ~ stage + age + site),
  of_anova("stage, paired", y ~ stage + age + site + factor(patient_pair), pairs),
  of_lm("IV less I, adjusted", y ~ stage + age + site, "stageStage IV"),
  of_cox("cox", Surv(months, died) ~ scale(y)),
  of_cox("cox, adjusted", Surv(months, died) ~ scale(y) + age + site)
)
colnames(expected) <- c("case", "samples", "estimate", "low", "high", "pvalue")
write.table(expected, "expected.tsv", sep = "\t", quote = FALSE, row.names = FALSE, na = "NaN")

high <- survfit(Surv(months, died) ~ 1, study[study$y > median(study$y), ])
write.table(data.frame(time = high$time, share = high$surv), "curve.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
