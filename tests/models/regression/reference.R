# Writes counts.csv, and prints the values that count_regression_test.cpp expects. Needs MASS and glmmTMB.
set.seed(1)
n <- 900
d <- data.frame(x = round(rnorm(n), 2), gated = rbinom(n, 1, 0.4), years = sample(3:5, n, TRUE),
                line = sample(0:29, n, TRUE), county = sample(0:39, n, TRUE))
log_rate <- log(0.2) + 0.5 * d$x - 0.6 * d$gated + rnorm(30, 0, 0.6)[d$line + 1] + rnorm(40, 0, 0.4)[d$county + 1]
d$seen <- rnbinom(n, mu = d$years * exp(log_rate), size = 1.5)
write.csv(d, "counts.csv", row.names = FALSE, quote = FALSE)

plain <- MASS::glm.nb(seen ~ x + gated + offset(log(0.2 * years)), d)
print(c(coef(plain), theta = plain$theta))
mixed <- glmmTMB::glmmTMB(seen ~ x + gated + offset(log(0.2 * years)) + (1 | line) + (1 | county), d,
                          family = glmmTMB::nbinom2, REML = TRUE)
print(summary(mixed))
print(head(glmmTMB::ranef(mixed)$cond$line, 3))
