// Runs libapriltag at decimate 1, otherwise with its defaults, on each image on standard input.
//
// An image is a line "WIDTH HEIGHT" and then its grey bytes. The answer is a line of JSON with the
// markers and the CPU time of the detection alone.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <apriltag/apriltag.h>
#include <apriltag/tag36h11.h>

static long long cpu_nanos(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static void answer(apriltag_detector_t *detector, image_u8_t *image) {
    long long start = cpu_nanos();
    zarray_t *found = apriltag_detector_detect(detector, image);
    printf("{\"CPU\":%lld,\"Markers\":[", cpu_nanos() - start);
    for (int i = 0; i < zarray_size(found); i++) {
        apriltag_detection_t *marker;
        zarray_get(found, i, &marker);
        printf("%s{\"ID\":%d,\"Corners\":[", i ? "," : "", marker->id);
        for (int k = 0; k < 4; k++) {
            printf("%s{\"X\":%.4f,\"Y\":%.4f}", k ? "," : "", marker->p[k][0], marker->p[k][1]);
        }
        printf("]}");
    }
    printf("]}\n");
    fflush(stdout);
    apriltag_detections_destroy(found);
}

int main(void) {
    apriltag_family_t *family = tag36h11_create();
    apriltag_detector_t *detector = apriltag_detector_create();
    apriltag_detector_add_family(detector, family);
    detector->quad_decimate = 1;
    detector->nthreads = 1;

    int width, height, status = 0;
    while (status == 0 && scanf("%5d %5d", &width, &height) == 2 && getchar() == '\n') {
        size_t size = (size_t)width * (size_t)height;
        image_u8_t image = {.width = width, .height = height, .stride = width, .buf = malloc(size)};
        if (image.buf != NULL && fread(image.buf, 1, size, stdin) == size) {
            answer(detector, &image);
        } else {
            status = 1;
        }
        free(image.buf);
    }
    apriltag_detector_destroy(detector);
    tag36h11_destroy(family);
    return status;
}
