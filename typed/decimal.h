/* The decimals that doubles stand for. */
#ifndef TYPED_DECIMAL_H
#define TYPED_DECIMAL_H

/* The decimal that x is printed as with so many significant digits, less x. */
double decimal_excess(double x, int digits);

/* The number that oq_number_text writes, less x. */
double meant_excess(double x);

#endif
