/* A Raspberry Pi's LED peripherals, preloaded into an unmodified program. */
#pragma once
#define _GNU_SOURCE
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#pragma GCC visibility push(hidden)

/* Shared through a file with `State` in __init__.py, which explains the fields. */
struct state {
    int64_t believed_spi_hz, real_spi_hz, slow_bytes_below, bufsiz;
    int64_t oscillator_hz, peripheral_base;
    int64_t recording, open_errno, spi_errno, dma_fails, gpu_bytes;
    int64_t transfer_count, torn_count, gpu_blocks, dma_channels;
    int64_t buses_without_dma, core_min_hz, core_max_hz;
    int64_t pio_queues, pio_errno, pio_machines_taken;
};
extern volatile struct state *state;

/* One transfer in the recording, followed by its bytes. */
struct record {
    double time_s, clock_hz;
    int32_t spi_bus, gpio, byte_gaps, length; /* one of spi_bus and gpio is -1 */
};

struct spi_device {
    int bus;
    uint32_t mode, speed_hz;
    uint8_t bits;
};

struct gpio_line {
    int chip, gpio, active_low;
};

/* files.c */
double now_s(void);
void sleep_until(double time_s);
void record(struct record header, const void *data);
void *map_file(const char *name, size_t length);
int fail(int error);
int open_own(const char *name, int flags);
int adopt_line(int descriptor, struct gpio_line line);

/* spi.c */
ssize_t spi_send(struct spi_device *device, const void *data, size_t length, uint32_t speed_hz);
int spi_ioctl(struct spi_device *device, unsigned long request, void *argument);

/* pio.c */
int pio_ioctl(int client, unsigned long request, void *argument);
void pio_close(int client);

/* gpio.c */
int chip_ioctl(int chip, unsigned long request, void *argument);
int line_ioctl(struct gpio_line *line, unsigned long request, void *argument);

/* firmware.c */
int firmware_ioctl(uint32_t *message);

/* dma.c */
off_t memory_offset(uint64_t physical);
int mailbox_ioctl(uint32_t *message);
void hardware_tick(void);

#pragma GCC visibility pop
