// What `run` gives, as doc/commands.md defines it.

export interface Metric {
  value: number | null;
  ci95: number | null;
  unit: string;
  note?: string;
  upper95?: number;
  lower95?: number;
}

export interface Results {
  model: string;
  method: string;
  metrics: Record<string, Metric>;
  series?: Record<string, { unit: string; time: number[]; value: (number | null)[]; ci95: (number | null)[] }>;
  histograms?: Record<string, { unit: string; low: number[]; high: number[]; count: number[] }>;
  run: {
    seed: number;
    replications: number;
    events: number;
    fingerprint: string;
    warmup: number;
    stop: number;
    partial: boolean;
  };
}
