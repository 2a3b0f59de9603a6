/* Special functions, good to about twelve digits. */
#ifndef MATH_SPECIAL_H
#define MATH_SPECIAL_H

/* Unlike lgamma(), it writes to no global. */
double log_gamma(double x);
/* The regularised incomplete gamma function P(a, x), and 1 - P with its digits kept in the tail. */
double gamma_lower(double a, double x);
double gamma_upper(double a, double x);
/* The regularised incomplete beta function I_x(a, b). */
double beta_lower(double a, double b, double x);
double normal_density(double z);
double normal_cdf(double z);
double normal_quantile(double probability);

#endif
