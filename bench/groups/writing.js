export const writing = () => [];
