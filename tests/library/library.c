#include "support/harness.h"

#include <pthread.h>

static int decay(const glint_instance *self, double t, const double *y, double *dydt)
{
    dydt[0] = -*(const double *)self->data * y[0];
    return t > 2;
}

TEST(library, integrates_callbacks_and_survives_a_failure)
{
    glint_error error;
    double rate = 3, y = 1;
    glint_method *method = glint_method_load("gauss8", &error);
    glint_model *model = glint_model_new(
        &(glint_problem){GLINT_PROBLEM_HEADER, .dim = 1, .rhs = decay}, &rate, &error);
    EXPECT(!glint_integrator_new(method, model, NULL, 0, NULL, 0.125, &error) &&
           strstr(error.message, "give y0"));
    EXPECT(!glint_integrator_new(method, model, NULL, 0, &y, 0, NULL) &&
           !glint_integrator_new(method, NULL, NULL, 0, &y, 1, NULL));
    glint_integrator *orbit = glint_integrator_new(method, model, "newton", 0, &y, 0.125, &error);
    EXPECT(!glint_advance(orbit, 8, &error) && !glint_solution_at(orbit, 1.1, &y, &error));
    EXPECT_NEAR(y, exp(-3.3), 1e-11);
    EXPECT(glint_solution_at(orbit, 2, &y, &error) == GLINT_BAD_INPUT &&
           glint_advance(orbit, -1, NULL) == GLINT_BAD_INPUT);
    EXPECT(glint_advance(orbit, 100, &error) == GLINT_FAILED && glint_time(orbit) == 2 &&
           !glint_solution(orbit, &y, NULL));
    EXPECT_HAS(error.message, "step 17, from t = 2");
    EXPECT_NEAR(y, exp(-6), 1e-11);
    EXPECT(glint_evaluations(orbit) > 64 && !*glint_method_warnings(method));
    glint_integrator_free(orbit);
    glint_model_free(model);
    glint_method_free(method);
}

TEST(library, reports_bad_input_and_warnings)
{
    glint_error error;
    EXPECT(!glint_method_load("4124Z", &error) && error.status == GLINT_BAD_INPUT &&
           !glint_method_load(NULL, NULL) && !glint_model_load(NULL, NULL));
    write_json(s, "vain.json", "{'composition': [1], 'order': 3}");
    glint_method *method = glint_method_load("vain.json", &error);
    EXPECT_HAS(glint_method_warnings(method), "claims order 3");
    glint_model *model = glint_model_load("fpu-chain", &error);
    EXPECT(!glint_model_set(model, "n", 5, &error) && glint_model_set(model, "n", 0.5, &error) &&
           glint_model_dim(model) == 10);
    glint_model_free(model);
    glint_method_free(method);
}

static void *follow_kepler(void *y)
{
    glint_method *method = glint_method_load("G6245", NULL);
    glint_model *model = glint_model_load("kepler", NULL);
    glint_integrator *orbit =
        glint_integrator_new(method, model, "anderson", 0, NULL, 2 * M_PI / 2000, NULL);
    glint_advance(orbit, 10000, NULL);
    glint_solution(orbit, y, NULL);
    glint_integrator_free(orbit);
    glint_model_free(model);
    glint_method_free(method);
    return NULL;
}

TEST(library, integrators_in_two_threads_do_not_interfere)
{
    double y[3][4];
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, follow_kepler, y[i]);
    for (size_t i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    follow_kepler(y[2]);
    EXPECT_NEAR(largest_difference(y[2], (const double[]){0, 2, 0.4, 0}, 4), 0, 1e-9);
    EXPECT(largest_difference(y[0], y[2], 4) == 0 && largest_difference(y[1], y[2], 4) == 0);
}
