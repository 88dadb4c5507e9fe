//! Command lines, INI files and the descriptors for hosts.

mod command_line;
mod compatibility;
mod hosts;
mod library;
mod manual;
