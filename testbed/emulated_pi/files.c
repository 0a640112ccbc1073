/* Stands in for the C library: board files come from $EMULATED_PI, and devices act as devices. */
#undef _FORTIFY_SOURCE
#include "pi.h"
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ({ \
    static __typeof__(name) *real; \
    real ? real : (real = dlsym(RTLD_NEXT, #name)); \
})
#define MOVED(path) moved(path, (char[PATH_MAX]){""})
#define MOST_FILES 4096
#define GPIO_MAJOR 254

static const char *const BOARD_PATHS[] = {
    "/dev/spidev", "/dev/pio",
    "/dev/mem", "/dev/gpiomem", "/dev/gpiochip", "/dev/vcio", "/boot/",
    "/proc/cpuinfo", "/proc/device-tree", "/proc/modules", "/proc/cmdline",
    "/proc/sys/kernel/osrelease", "/proc/stat",
    "/sys/module/spidev", "/sys/module/snd_bcm2835",
};

enum kind { ORDINARY, SPIDEV, MEMORY, GPIO_MEMORY, MAILBOX, GPIO_CHIP, GPIO_LINE, PIO };
static struct file {
    enum kind kind;
    struct spi_device spi;
    struct gpio_line line;
} files[MOST_FILES];

volatile struct state *state;
static char root[PATH_MAX / 2];
static int recording;

int fail(int error) {
    errno = error;
    return -1;
}

double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

void sleep_until(double time_s) {
    if (time_s <= now_s()) return; /* a wire that takes no time must cost no system call */
    struct timespec until = {time_s, (time_s - (time_t)time_s) * 1e9};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR) {}
}

void record(struct record header, const void *data) {
    struct iovec parts[] = {{&header, sizeof header}, {(void *)data, header.length}};
    if (state->recording && writev(recording, parts, 2) < 0) abort();
    __atomic_add_fetch(&state->transfer_count, 1, __ATOMIC_SEQ_CST);
}

int open_own(const char *name, int flags) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root, name);
    int descriptor = REAL(open)(path, flags | O_CLOEXEC, 0644);
    if (descriptor < 0) {
        perror(path);
        _exit(70);
    }
    return descriptor;
}

void *map_file(const char *name, size_t length) {
    int descriptor = open_own(name, O_RDWR);
    void *memory = REAL(mmap)(NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    REAL(close)(descriptor);
    if (memory == MAP_FAILED) abort();
    return memory;
}

__attribute__((constructor)) static void power_on(void) {
    snprintf(root, sizeof root, "%s", getenv("EMULATED_PI") ?: "EMULATED_PI is not set");
    state = map_file("emulator/state", sizeof *state);
    recording = open_own("emulator/transfers", O_WRONLY | O_APPEND);
}

static const char *moved(const char *path, char *buffer) {
    for (size_t i = 0; path && *root && i < sizeof BOARD_PATHS / sizeof *BOARD_PATHS; i++) {
        if (!strncmp(path, BOARD_PATHS[i], strlen(BOARD_PATHS[i]))) {
            snprintf(buffer, PATH_MAX, "%s%s", root, path);
            return buffer;
        }
    }
    return path;
}

static enum kind kind_of(int descriptor) {
    return descriptor >= 0 && descriptor < MOST_FILES ? files[descriptor].kind : ORDINARY;
}

/* A container sees every device, but opens only those in this list, each between colons. */
static int granted(const char *path) {
    char wanted[PATH_MAX], *list = getenv("EMULATED_PI_GRANTS");
    snprintf(wanted, sizeof wanted, ":%s:", path);
    return !list || strstr(list, wanted);
}

int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = va_arg(rest, mode_t);
    va_end(rest);

    struct file file = {.spi = {.speed_hz = 125000000, .bits = 8}};
    if (sscanf(path, "/dev/spidev%d.", &file.spi.bus) == 1) file.kind = SPIDEV;
    if (!strcmp(path, "/dev/pio0")) file.kind = PIO;
    if (!strcmp(path, "/dev/mem")) file.kind = MEMORY;
    if (!strcmp(path, "/dev/gpiomem")) file.kind = GPIO_MEMORY;
    if (!strcmp(path, "/dev/vcio")) file.kind = MAILBOX;
    if (sscanf(path, "/dev/gpiochip%d", &file.line.chip) == 1) file.kind = GPIO_CHIP;
    if (file.kind && state->open_errno) return fail(state->open_errno);
    if (file.kind && !access(path, F_OK) && !granted(path)) return fail(EPERM);

    int descriptor = REAL(open)(MOVED(path), flags, mode);
    if (descriptor >= 0 && descriptor < MOST_FILES) files[descriptor] = file;
    return descriptor;
}

int adopt_line(int descriptor, struct gpio_line line) {
    if (descriptor < MOST_FILES) files[descriptor] = (struct file){.kind = GPIO_LINE, .line = line};
    return descriptor;
}

int close(int descriptor) {
    if (kind_of(descriptor) == PIO) pio_close(descriptor);
    if (kind_of(descriptor)) files[descriptor].kind = ORDINARY;
    return REAL(close)(descriptor);
}

ssize_t write(int descriptor, const void *data, size_t length) {
    if (kind_of(descriptor) == SPIDEV) return spi_send(&files[descriptor].spi, data, length, 0);
    return REAL(write)(descriptor, data, length);
}

int ioctl(int descriptor, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    if (kind_of(descriptor) == SPIDEV && _IOC_TYPE(request) == 'k')
        return spi_ioctl(&files[descriptor].spi, request, argument);
    if (kind_of(descriptor) == PIO && _IOC_TYPE(request) == 102)
        return pio_ioctl(descriptor, request, argument);
    if (kind_of(descriptor) == MAILBOX && _IOC_TYPE(request) == 100) return mailbox_ioctl(argument);
    if (kind_of(descriptor) == GPIO_CHIP && _IOC_TYPE(request) == 0xB4)
        return chip_ioctl(files[descriptor].line.chip, request, argument);
    if (kind_of(descriptor) == GPIO_LINE && _IOC_TYPE(request) == 0xB4)
        return line_ioctl(&files[descriptor].line, request, argument);
    return REAL(ioctl)(descriptor, request, argument);
}

void *mmap(void *at, size_t length, int protection, int flags, int descriptor, off_t offset) {
    if (kind_of(descriptor) == GPIO_MEMORY) offset = 0;
    if (kind_of(descriptor) == MEMORY && (offset = memory_offset(offset)) < 0) return MAP_FAILED;
    return REAL(mmap)(at, length, protection, flags, descriptor, offset);
}

/* Drivers pause after writing to a register, which is when the registers react. */
int usleep(useconds_t time_us) {
    hardware_tick();
    return REAL(usleep)(time_us);
}

FILE *fopen(const char *path, const char *mode) { return REAL(fopen)(MOVED(path), mode); }
int access(const char *path, int mode) { return REAL(access)(MOVED(path), mode); }

DIR *opendir(const char *path) {
    char devices[PATH_MAX];
    snprintf(devices, sizeof devices, "%s/dev", root);
    return REAL(opendir)(strcmp(path, "/dev") ? path : devices);
}

/* libgpiod opens only a character device that sysfs lists as a GPIO chip. */
static int as_device(const char *path, struct stat *out, int result) {
    int chip;
    if (!result && sscanf(path, "/dev/gpiochip%d", &chip) == 1) {
        out->st_mode = S_IFCHR | (out->st_mode & ~S_IFMT);
        out->st_rdev = makedev(GPIO_MAJOR, chip);
    }
    return result;
}

char *realpath(const char *path, char *out) {
    int major;
    if (path && sscanf(path, "/sys/dev/char/%d:", &major) == 1 && major == GPIO_MAJOR)
        return strcpy(out ?: malloc(PATH_MAX), "/sys/bus/gpio");
    char *found = canonicalize_file_name(path);
    if (!found || !out) return found;
    strcpy(out, found);
    free(found);
    return out;
}

int stat(const char *path, struct stat *out) {
    return as_device(path, out, REAL(stat)(MOVED(path), out));
}
int lstat(const char *path, struct stat *out) {
    return as_device(path, out, REAL(lstat)(MOVED(path), out));
}
/* What wheels that were built for an older C library call. */
int __xstat(int version, const char *path, struct stat *out) { return stat(path, out); }
int __lxstat(int version, const char *path, struct stat *out) { return lstat(path, out); }
int stat64(const char *path, struct stat64 *out) { return REAL(stat64)(MOVED(path), out); }
int lstat64(const char *path, struct stat64 *out) { return REAL(lstat64)(MOVED(path), out); }

_Static_assert(sizeof(off_t) == 8, "the emulated Pi needs a 64-bit host");
__typeof__(open64) open64 __attribute__((alias("open")));
__typeof__(fopen64) fopen64 __attribute__((alias("fopen")));
__typeof__(mmap64) mmap64 __attribute__((alias("mmap")));
