/* Times Embree's round Catmull-Rom curves on primary rays.
 *
 * Reads the counts of control points and of rays, then x y z radius for each point, then the origin
 * and direction of each ray. Prints the nanoseconds for a ray by the faster of single calls and
 * coherent packets, then each ray's distance, or -1 for a miss. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#define CONTEXT(name) \
    struct RTCIntersectArguments name; \
    rtcInitIntersectArguments(&name); \
    name.flags = RTC_RAY_QUERY_FLAG_COHERENT
#define INTERSECT1(scene, context, query) rtcIntersect1(scene, query, context)
#define INTERSECT8(valid, scene, context, query) rtcIntersect8(valid, scene, query, context)
#else
#include <embree3/rtcore.h>
#define CONTEXT(name) \
    struct RTCIntersectContext name; \
    rtcInitIntersectContext(&name); \
    name.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT
#define INTERSECT1(scene, context, query) rtcIntersect1(scene, context, query)
#define INTERSECT8(valid, scene, context, query) rtcIntersect8(valid, scene, context, query)
#endif

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { ROUNDS = 15 };

static void cast_singly(RTCScene scene, const float *rays, float *distances, int count) {
    CONTEXT(context);
    for (int k = 0; k < count; k++) {
        const float *r = rays + 6 * k;
        struct RTCRayHit query = {
            .ray = {.org_x = r[0], .org_y = r[1], .org_z = r[2], .dir_x = r[3], .dir_y = r[4],
                    .dir_z = r[5], .tfar = INFINITY, .mask = -1},
            .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
        INTERSECT1(scene, &context, &query);
        distances[k] = query.ray.tfar;
    }
}

static void cast_in_packets(RTCScene scene, const float *rays, float *distances, int count) {
    _Alignas(32) const int valid[8] = {-1, -1, -1, -1, -1, -1, -1, -1};
    CONTEXT(context);
    for (int first = 0; first + 8 <= count; first += 8) {
        struct RTCRayHit8 query;
        for (int k = 0; k < 8; k++) {
            const float *r = rays + 6 * (first + k);
            query.ray.org_x[k] = r[0], query.ray.org_y[k] = r[1], query.ray.org_z[k] = r[2];
            query.ray.dir_x[k] = r[3], query.ray.dir_y[k] = r[4], query.ray.dir_z[k] = r[5];
            query.ray.tnear[k] = query.ray.time[k] = 0, query.ray.tfar[k] = INFINITY;
            query.ray.mask[k] = -1, query.ray.flags[k] = 0;
            query.hit.geomID[k] = RTC_INVALID_GEOMETRY_ID;
        }
        INTERSECT8(valid, scene, &context, &query);
        for (int k = 0; k < 8; k++) distances[first + k] = query.ray.tfar[k];
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

static void read_numbers(float *numbers, int count) {
    for (int k = 0; k < count; k++)
        if (scanf("%f", numbers + k) != 1) exit(1);
}

int main(void) {
#ifdef __SSE__
    /* Flush denormal numbers to zero, as Embree's manual advises. */
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    int points, count;
    if (scanf("%d %d", &points, &count) != 2) return 1;
    RTCDevice device = rtcNewDevice("threads=1");
    RTCGeometry tube = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_ROUND_CATMULL_ROM_CURVE);
    read_numbers(rtcSetNewGeometryBuffer(tube, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT4, 16, points),
                 4 * points);
    unsigned *starts = rtcSetNewGeometryBuffer(tube, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT, 4, points - 3);
    for (int k = 0; k < points - 3; k++) starts[k] = k;
    rtcCommitGeometry(tube);
    RTCScene scene = rtcNewScene(device);
    rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
    rtcAttachGeometry(scene, tube);
    rtcCommitScene(scene);

    float *rays = malloc(6 * count * sizeof(float)), *distances = malloc(count * sizeof(float));
    read_numbers(rays, 6 * count);
    double best = INFINITY;
    for (int round = 0; round < 2 * ROUNDS; round++) {
        double start = now();
        (round % 2 ? cast_singly : cast_in_packets)(scene, rays, distances, count);
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
    }
    printf("%f\n", best / count);
    for (int k = 0; k < count; k++) printf("%f\n", isinf(distances[k]) ? -1 : distances[k]);
    return 0;
}
