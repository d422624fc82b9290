export const fourier = () => [];
