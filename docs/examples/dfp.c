/* Davidon, Fletcher and Powell's method on an objective of its own, with a trace that
 * `algol-port check flepomin` accepts. It keeps H whole, and adds in its own order.
 *
 *     cc dfp.c -o dfp -lm && ./dfp | algol-port check flepomin -
 */
#include <math.h>
#include <stdio.h>

#define N 2
#define EPS 1e-6

typedef struct { double x[N], f, g[N]; } Point;

/* The printf is all that the check needs: one row for every evaluation. */
static void evaluate(Point *p) {
    double a = p->x[0] - 2, b = p->x[1] - p->x[0] * p->x[0];
    p->f = a * a + 5 * b * b;
    p->g[0] = 2 * a - 20 * p->x[0] * b;
    p->g[1] = 10 * b;
    printf("%.17g,%.17g,%.17g,%.17g,%.17g\n", p->x[0], p->x[1], p->f, p->g[0], p->g[1]);
}

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < N; i++) sum += a[i] * b[i];
    return sum;
}

static void move(Point *p, double length, const double *s) {
    for (int i = 0; i < N; i++) p->x[i] += length * s[i];
    evaluate(p);
}

/* Step out until f turns up, then go to the lowest point of a cubic. */
static void search(Point *p, const double *s, double *step) {
    double length = *step, fa, ga, fb = p->f, gb = dot(p->g, s);
    for (;; length *= 4, *step *= 4) {
        fa = fb, ga = gb;
        move(p, length, s);
        fb = p->f, gb = dot(p->g, s);
        if (gb >= 0 || fb >= fa) break;
    }
    while (length >= 5e-5) {
        double z = ga + gb + 3 * (fa - fb) / length, w = sqrt(fmax(z * z - ga * gb, 0));
        double share = ga + z >= 0 ? (ga + z + w) / (ga + gb + 2 * z) : ga / (ga + z - w);
        double back = length * (1 - share);
        move(p, -back, s);
        if (p->f <= fa && p->f <= fb) return;
        *step /= 4;
        if (fb < fa) {
            move(p, back, s);
            return;
        }
        fb = p->f, gb = dot(p->g, s), length -= back;
    }
}

int main(void) {
    double h[N][N] = {{1, 0}, {0, 1}}, s[N], sigma[N], gamma[N], u[N], step = 1;
    Point p = {.x = {-1, 0.5}};
    puts("x1,x2,f,g1,g2");
    evaluate(&p);
    for (int iteration = 1; iteration <= 200; iteration++) {
        Point old = p;
        for (int i = 0; i < N; i++) s[i] = -dot(h[i], p.g);
        if (dot(p.g, s) >= 0) break;
        search(&p, s, &step);
        for (int i = 0; i < N; i++) sigma[i] = p.x[i] - old.x[i], gamma[i] = p.g[i] - old.g[i];
        if (iteration >= N && sqrt(fmax(dot(s, s), dot(sigma, sigma))) < EPS) break;
        if (p.f >= old.f) break;
        for (int i = 0; i < N; i++) u[i] = dot(h[i], gamma);
        double sg = dot(sigma, gamma), ghg = dot(u, gamma);
        if (sg == 0 || ghg == 0) continue;
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++) h[i][j] += sigma[i] * sigma[j] / sg - u[i] * u[j] / ghg;
    }
    return 0;
}
