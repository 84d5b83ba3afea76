/* Serves Embree's round curves on primary rays. Usage: embree curved|straight
 *
 * The task is the counts of Catmull-Rom points and of rays, then x y z radius for each point, then the
 * origin and direction of each ray. A result is each ray's distance, or -1 for a miss.
 *
 * Cutting each segment into shorter Bezier curves keeps the surface and tightens its bounds, so the
 * variants differ in their pieces, and in whether rays come singly or in coherent packets. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "serve.h"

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

static void read_numbers(float *numbers, int count) {
    for (int k = 0; k < count; k++)
        if (scanf("%f", numbers + k) != 1) exit(1);
}

/* The point of a Catmull-Rom segment at `t`, moved by `lead` times its derivative. */
static void place(const float *points, float t, float lead, float *out) {
    for (int k = 0; k < 4; k++) {
        float p = points[k], q = points[4 + k], r = points[8 + k], s = points[12 + k];
        float a = (r - p) / 2, b = p - 2.5f * q + 2 * r - s / 2, c = (s - p) / 2 + 1.5f * (q - r);
        out[k] = q + t * (a + t * (b + t * c)) + lead * (a + t * (2 * b + 3 * t * c));
    }
}

static RTCScene tube(RTCDevice device, const float *points, int segments, int cuts, int is_curved) {
    int pieces = segments * cuts, degree = is_curved ? 3 : 1;
    RTCGeometry curve = rtcNewGeometry(
        device, is_curved ? RTC_GEOMETRY_TYPE_ROUND_BEZIER_CURVE : RTC_GEOMETRY_TYPE_ROUND_LINEAR_CURVE);
    float *vertices =
        rtcSetNewGeometryBuffer(curve, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT4, 16, degree * pieces + 1);
    unsigned *starts = rtcSetNewGeometryBuffer(curve, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT, 4, pieces);
    for (int k = 0; k < pieces; k++) {
        const float *segment = points + 4 * (k / cuts);
        float step = 1.0f / cuts, from = k % cuts * step, *out = vertices + 4 * degree * k;
        starts[k] = degree * k;
        place(segment, from, 0, out);
        place(segment, from + step, 0, out + 4 * degree);
        if (is_curved) place(segment, from, step / 3, out + 4), place(segment, from + step, -step / 3, out + 8);
    }
    rtcCommitGeometry(curve);
    RTCScene scene = rtcNewScene(device);
    rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
    rtcAttachGeometry(scene, curve);
    rtcCommitScene(scene);
    return scene;
}

enum { MOST_CUTS = 8 };

static RTCScene scenes[MOST_CUTS + 1];
static float *rays, *distances;
static int segments, ray_count;

static void cast(const char *variant, int calls) {
    RTCScene scene = scenes[atoi(variant) / segments];
    while (calls--) (strstr(variant, "packets") ? cast_in_packets : cast_singly)(scene, rays, distances, ray_count);
}

int main(int count, char **arguments) {
#ifdef __SSE__
    /* Flush denormal numbers to zero, as Embree's manual advises. */
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    int point_count;
    if (count != 2 || scanf("%d %d", &point_count, &ray_count) != 2) return 1;
    float *points = malloc(4 * point_count * sizeof(float));
    rays = malloc(6 * ray_count * sizeof(float)), distances = malloc(ray_count * sizeof(float));
    read_numbers(points, 4 * point_count);
    read_numbers(rays, 6 * ray_count);
    segments = point_count - 3;

    RTCDevice device = rtcNewDevice("threads=1");
    int is_curved = !strcmp(arguments[1], "curved");
    const char *opening = "{";
    for (int cuts = is_curved ? 1 : MOST_CUTS; cuts <= MOST_CUTS; cuts *= 2) {
        scenes[cuts] = tube(device, points, segments, cuts, is_curved);
        for (int in_packets = 0; in_packets < 2; in_packets++, opening = ",") {
            char variant[100];
            sprintf(variant, "%d pieces, %s", segments * cuts, in_packets ? "packets" : "single rays");
            cast(variant, 1);
            printf("%s\"%s\":", opening, variant);
            for (int k = 0; k < ray_count; k++) printf("%c%f", k ? ',' : '[', isinf(distances[k]) ? -1 : distances[k]);
            printf("]");
        }
    }
    printf("}\n");
    serve(cast);
    return 0;
}
